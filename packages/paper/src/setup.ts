/** What the figures share: the paper's parameters, and how much to simulate. */
import { setImmediate } from 'node:timers/promises';
import { createLink, type Link } from '@ncflow/core';
import type { FlowgraphOptions } from '@ncflow/flowgraph';
import { type Chain, type Scheme, schemeLink, schemeSettings } from '@ncflow/schemes/internal';
import { runSweep, type SweepOptions } from '@ncflow/sweep';
import { exceptSymbolLimit } from '@ncflow/sweep/internal';

export const LINK: Link = createLink('paper');
/** The L that the paper's text names: the CP's length. */
export const LENGTH = 144;

export interface Budget {
  /** The values of N for spectra, and those among them for all else. */
  readonly spectrumOrders: readonly number[];
  readonly mainOrders: readonly number[];
  /** The values of L, ascending. They include `LENGTH`. */
  readonly lengths: readonly number[];
  /** Symbols for each curve. */
  readonly symbols: { readonly psd: number; readonly sinr: number; readonly ber: number };
  /** Samples to time each scheme on. */
  readonly timedSamples?: number;
}

export const FULL: Budget = {
  spectrumOrders: [1, 2, 3, 4],
  mainOrders: [2, 4],
  lengths: [36, 72, LENGTH, 1024],
  symbols: { psd: 100_000, sinr: 10_000, ber: 40_000 },
};

export const QUICK: Budget = {
  ...FULL,
  spectrumOrders: [2, 4],
  symbols: { psd: 2000, sinr: 1000, ber: 1000 },
  timedSamples: 2 ** 21,
};

/** Those worth sending through the channel: a shorter smooth signal hardly reaches the FFT window. */
export const longLengths = ({ lengths }: Budget): number[] => lengths.filter((length) => length >= LENGTH);

export interface Setup extends Pick<FlowgraphOptions, 'onWarning'> {
  readonly budget: Budget;
  readonly seed: number;
  readonly workers?: number;
  readonly signal?: AbortSignal;
  /** Wraps each long step, to show its progress. */
  track?<Result>(label: string, work: (onProgress: SweepOptions['onProgress']) => Promise<Result>): Promise<Result>;
}

export const untracked: NonNullable<Setup['track']> = (_, work) => work(undefined);

const keyOf = ({ block, recovery }: Scheme): string => JSON.stringify({ block, recovery });

/** Sends the same data through each scheme and then `chain`. Gives a scheme's results, one for each varied value. */
export async function simulate<Results>(
  label: string,
  schemes: readonly Scheme[],
  chain: Chain,
  options: Pick<SweepOptions, 'vary' | 'maxSymbols' | 'maxWidth'>,
  { seed, workers, onWarning, signal, track = untracked }: Setup,
): Promise<(scheme: Scheme) => Results[]> {
  const cases = Object.fromEntries(schemes.map((scheme) => [keyOf(scheme), schemeSettings(scheme)]));
  const { points } = await track(label, (onProgress) =>
    runSweep<Results>(schemeLink(LINK, chain), {
      ...options,
      cases,
      set: { seed },
      workers,
      onWarning: exceptSymbolLimit(onWarning),
      signal,
      onProgress,
    }),
  );
  return (scheme) => points.filter(({ params }) => params.case === keyOf(scheme)).map(({ results }) => results);
}

/** Computes something once for each distinct scheme. Analysis never yields by itself, and signals and sweeps must get in. */
export async function forEachScheme<Value>(
  schemes: readonly Scheme[],
  compute: (scheme: Scheme) => Value,
  onProgress?: SweepOptions['onProgress'],
): Promise<(scheme: Scheme) => Value> {
  const distinct = new Map(schemes.map((scheme) => [keyOf(scheme), scheme]));
  const values = new Map<string, Value>();
  for (const [key, scheme] of distinct) {
    await setImmediate();
    values.set(key, compute(scheme));
    onProgress?.({ done: values.size, total: distinct.size });
  }
  return (scheme) => values.get(keyOf(scheme)) as Value;
}

export const farthest = (values: readonly number[]): number => Math.max(...values.map(Math.abs));
