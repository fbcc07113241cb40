/**
 * EVM after one fitted gain for each subcarrier, g = Σ r x* / Σ |x|², with r received and x sent. Three sums give it,
 * so it needs one pass, and trials add: Σ |r/g − x|² = Σ |r|² / |g|² − Σ |x|².
 */
import { type Chunk, type Link, symbolsOf } from '@ncflow/core';
import { createOfdmTransform } from '@ncflow/dsp';
import { withoutPilots } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { sum } from '../decibels.js';

/** For each used subcarrier. */
export interface FitTally {
  /** Σ |x|² */
  readonly sent: readonly number[];
  /** Σ |r|² */
  readonly received: readonly number[];
  /** The parts of Σ r x*. */
  readonly crossRe: readonly number[];
  readonly crossIm: readonly number[];
}

/** JSON has no infinity, so this stands for the error of a subcarrier that is lost. */
const MOST_PERCENT = 1e6;

/** The phase slope that `advance` gives is left for the gains to fit. */
export function createFit(link: Link, advance: number): { add(chunk: Chunk<'samples'>): void; sums(): FitTally } {
  const count = link.carriers.length;
  const transform = createOfdmTransform(link.fftSize, link.carriers);
  const [sent, received, crossRe, crossIm] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const r = new Float64Array(2 * count);
  return {
    add(chunk) {
      if (chunk.symbolCount === 0) return;
      const points = symbolsOf(chunk.tags.points as Float64Array, chunk);
      for (const [symbol, samples] of symbolsOf(chunk.data, chunk, link).entries()) {
        const [x, end] = [points[symbol], samples.length - 2 * advance];
        transform.demodulate(samples.subarray(end - 2 * link.fftSize, end), r);
        for (let k = 0, i = 0; k < count; k++, i += 2) {
          sent[k] += x[i] ** 2 + x[i + 1] ** 2;
          received[k] += r[i] ** 2 + r[i + 1] ** 2;
          crossRe[k] += r[i] * x[i] + r[i + 1] * x[i + 1];
          crossIm[k] += r[i + 1] * x[i] - r[i] * x[i + 1];
        }
      }
    },
    sums: () => ({ sent: [...sent], received: [...received], crossRe: [...crossRe], crossIm: [...crossIm] }),
  };
}

/** Pilots are left out. */
export function fittedEvmPercent({ sent, received, crossRe, crossIm }: FitTally, link: Link): number {
  const errors = sent.map((power, k) => {
    const cross = crossRe[k] ** 2 + crossIm[k] ** 2;
    if (cross === 0) return power > 0 ? Infinity : 0;
    return Math.max(0, (received[k] * power ** 2) / cross - power);
  });
  const [error, signal] = [errors, sent].map((each) => sum(withoutPilots(each, link)));
  if (signal === 0) refuse('no points reached it, so there is no error to measure.');
  return Math.min(MOST_PERCENT, 100 * Math.sqrt(error / signal));
}
