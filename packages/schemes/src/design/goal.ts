import { type LinkSpec, z } from '@ncflow/core';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import type { AclrResult, EvmResult, PsdResult } from '@ncflow/sinks';
import { placeOf, schemeLink } from '../scheme-link.js';

export const targetSchema = z
  .object({
    /** The least, on the worse side. */
    aclrDb: z.number().optional(),
    /** As `psd-sink` takes it. */
    mask: z.unknown().optional(),
    /** The most, after the channel and with a plain receiver. */
    evmPercent: z.number().positive().optional(),
  })
  .refine(({ aclrDb, mask }) => aclrDb !== undefined || mask !== undefined, 'give an ACLR or a mask to meet.');

export interface Goal {
  readonly link: LinkSpec;
  readonly channel: BlockEntry;
  readonly target: z.output<typeof targetSchema>;
  /** Where the adjacent channels lie, as `aclr-sink` takes it. */
  readonly bands?: Readonly<Record<string, unknown>>;
  /** How far the receiver's FFT window is moved into the CP. */
  readonly advance?: number;
  readonly seed?: number;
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
export function flowgraphFor(
  { link, channel, target, bands, advance, seed }: Goal,
  scheme: BlockEntry,
  fftSize: number,
): Flowgraph {
  const segment = Math.min(2 ** 20, 8 * fftSize);
  const psd = { type: 'psd-sink', window: 'kaiser', segment, overlap: 0.75 * segment, mask: target.mask };
  const { blocks, connections } = schemeLink(link, {}, [
    { psd },
    ...(target.aclrDb === undefined ? [] : [{ aclr: { type: 'aclr-sink', ...bands } }]),
    { channel, demod: { type: 'fft-demod', advance }, equalize: { type: 'equalizer' }, evm: { type: 'evm-sink' } },
  ]);
  const filled = { ...blocks, bits: { type: 'bit-source', symbols: 20_000 }, [placeOf(scheme)]: scheme };
  return { seed, link, blocks: filled, connections };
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
