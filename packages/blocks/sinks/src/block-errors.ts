/** After a decoder, errors come in code blocks, and blocks that share a symbol or a fade fail together. */
import type { BlockContext, Stream } from '@ncflow/core';
import { countErrors, type RateTally, rateInterval } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';

/** The bits' tally, and the same for blocks, over the same groups. */
export interface BlockTally extends RateTally {
  readonly blocks: number;
  readonly blockErrors: number;
  readonly blockMoments: readonly number[];
  readonly failedGroups: number;
}

interface BlockRates {
  readonly interval: readonly [number, number];
  readonly blocks: number;
  readonly blockErrors: number;
  readonly bler: number;
  readonly blerInterval: readonly [number, number];
}

interface BlockCounter {
  /** Compares the first `length` bits of these symbols. */
  count(received: Uint8Array, sent: Uint8Array, length: number, firstSymbol: number): void;
  flush(): BlockTally;
}

/** From so many groups with errors on, the spread between groups can be trusted. */
const ENOUGH_GROUPS = 16;
/** Until then, a failed block is taken to have this share of its bits wrong. */
const WRONG_IN_A_BLOCK = 1 / 4;

export function addMoments(moments: number[], errors: number, trials: number): void {
  moments[0] += errors * errors;
  moments[1] += errors * trials;
  moments[2] += trials * trials;
}

export function createBlockCounter(
  { k, n }: NonNullable<Stream['decoded']>,
  { link: { bitsPerSymbol }, stream: { coherenceSymbols = 0 }, run }: BlockContext,
): BlockCounter {
  // Blocks straddle fades, so a group spans two.
  const groupSize = Math.ceil(Math.max(bitsPerSymbol / n, (2 * coherenceSymbols * bitsPerSymbol) / k));
  const sums = { groups: 0, bits: 0, errors: 0, blocks: 0, blockErrors: 0, failedGroups: 0 };
  const [moments, blockMoments] = [0, 1].map(() => [0, 0, 0]);
  const group = { bits: 0, errors: 0, blocks: 0, blockErrors: 0 };
  const block = { bits: 0, errors: 0 };

  function closeGroup(): void {
    sums.groups++;
    sums.failedGroups += Number(group.errors > 0);
    addMoments(moments, group.errors, group.bits);
    addMoments(blockMoments, group.blockErrors, group.blocks);
    for (const name of ['bits', 'errors', 'blocks', 'blockErrors'] as const) {
      sums[name] += group[name];
      group[name] = 0;
    }
  }

  function closeBlock(): void {
    group.bits += block.bits;
    group.errors += block.errors;
    // A sweep's window cuts blocks, and a part would fail less often than the whole.
    if (block.bits === k || !run.isResized) {
      group.blocks++;
      group.blockErrors += Number(block.errors > 0);
    }
    block.bits = block.errors = 0;
    if (group.blocks >= groupSize) closeGroup();
  }

  return {
    count(received, sent, length, firstSymbol) {
      for (let at = 0; at < length; ) {
        const left = k - ((firstSymbol * bitsPerSymbol + at) % k);
        const size = Math.min(left, length - at);
        block.errors += countErrors(received.subarray(at, at + size), sent.subarray(at, at + size), size, size)[0];
        block.bits += size;
        at += size;
        if (size === left) closeBlock();
      }
    },
    flush() {
      if (block.bits > 0) closeBlock();
      if (group.bits > 0) closeGroup();
      return { ...sums, moments, blockMoments };
    },
  };
}

export function blockRates(tally: BlockTally): BlockRates {
  const { groups, bits, blocks, blockErrors, blockMoments, failedGroups } = tally;
  if (blocks === 0) refuse('no whole code block reached it, so there is no block error rate. Send more symbols.');
  const isSpreadKnown = failedGroups >= ENOUGH_GROUPS;
  const hasPasses = blocks - blockErrors >= (ENOUGH_GROUPS * blocks) / groups;
  const ofBlocks = { groups, bits: blocks, errors: blockErrors, moments: blockMoments };
  return {
    interval: rateInterval(tally, isSpreadKnown ? 1 : (WRONG_IN_A_BLOCK * bits) / groups),
    blocks,
    blockErrors,
    bler: blockErrors / blocks,
    blerInterval: rateInterval(ofBlocks, isSpreadKnown && hasPasses ? 1 : Math.max(1, blocks / groups)),
  };
}
