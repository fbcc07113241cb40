import { type Link, z } from '@ncflow/core';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import type { AclrResult, EvmResult, PsdResult } from '@ncflow/sinks';
import type { DesignOptions } from '../options.js';
import { idOf, schemeLink } from '../scheme-link.js';
import type { Study } from '../study.js';

export const targetSchema = z
  .object({
    aclrDb: z.number().optional(),
    mask: z.unknown().optional(),
    evmPercent: z.number().positive().optional(),
  })
  .refine(({ aclrDb, mask }) => aclrDb !== undefined || mask !== undefined, 'give an ACLR or a mask to meet.');

export interface Goal extends Study, Pick<DesignOptions, 'target' | 'advance' | 'seed'> {
  readonly link: Link;
}

export interface Measures {
  readonly aclrDb?: number;
  readonly maskMarginDb?: number;
  readonly evmPercent: number;
  /** By how many dB the spectrum meets its target, and the EVM its limit. Either is negative if it does not. */
  readonly leakageMarginDb: number;
  readonly evmMarginDb?: number;
}

export interface SinkResults {
  readonly psd: PsdResult;
  readonly aclr?: AclrResult;
  readonly evm: EvmResult;
}

/** The same paths, on whole samples and redrawn for each symbol, which is what has an exact form. */
export function withBlockFading(goal: Goal): Goal {
  const { dopplerHz, fractionalDelays, ...channel } = goal.channel;
  return dopplerHz === undefined && !fractionalDelays ? goal : { ...goal, channel };
}

/** The link with one scheme in it, and the sinks that judge it. */
export function flowgraphFor(goal: Goal, scheme: BlockEntry): FlowgraphSource {
  const { link, channel, target, aclr, advance, seed } = goal;
  const segment = Math.min(2 ** 20, 8 * link.fftSize);
  const psd = { type: 'psd-sink', window: 'kaiser', segment, overlap: 0.75 * segment, mask: target.mask };
  const { blocks, connections } = schemeLink(link, {}, [
    { psd },
    ...(target.aclrDb === undefined ? [] : [{ aclr }]),
    { channel, demod: { type: 'fft-demod', advance }, equalize: { type: 'equalizer' }, evm: { type: 'evm-sink' } },
  ]);
  const place = idOf(scheme, goal.registry);
  const filled = { ...blocks, bits: { type: 'bit-source', symbols: 20_000 }, [place]: scheme };
  // Few schemes go between the IFFT and the CP, so that place is not left empty in the user's file.
  const isKept = (id: string): boolean => id !== 'shape' || id === place;
  return goal.withOwnBlocks({
    seed,
    link,
    blocks: Object.fromEntries(Object.entries(filled).filter(([id]) => isKept(id))),
    connections: connections.map((chain) => chain.filter(isKept)),
  });
}

export function measure({ psd: { maskMarginDb }, aclr, evm }: SinkResults, target: Goal['target']): Measures {
  const aclrDb = aclr && Math.min(aclr.lowerDb, aclr.upperDb);
  const margins = [maskMarginDb, aclrDb === undefined ? undefined : aclrDb - (target.aclrDb ?? 0)];
  const leakageMarginDb = Math.min(...margins.filter((margin) => margin !== undefined));
  const evmMarginDb = target.evmPercent && evm.sinrDb + 20 * Math.log10(target.evmPercent / 100);
  return { aclrDb, maskMarginDb, evmPercent: evm.evmPercent, leakageMarginDb, evmMarginDb };
}

export const worstMargin = ({ leakageMarginDb, evmMarginDb = leakageMarginDb }: Measures): number =>
  Math.min(leakageMarginDb, evmMarginDb);
