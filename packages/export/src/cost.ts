/** What the exported code takes for each symbol. */
import { fftOperations } from '@ncflow/dsp';
import type { Design } from './design.js';

export interface Cost {
  /** How far the samples lag behind the last symbol that has been given whole. */
  readonly latencySamples: number;
  /** Real ones, as a mean over the pattern of CPs, in a symbol that takes every pass of a peak reducer. */
  readonly multiplications: number;
  /** Those of them that are in FFTs, by the textbook's count. */
  readonly fftMultiplications: number;
}

/** As in templates/c/filter.c. */
const MOST_DIRECT_TAPS = 32;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const product = (matrix?: { rows: number; columns: number }): number => (matrix ? 4 * matrix.rows * matrix.columns : 0);

export function costOf({ link, carriers, steps, join, filters }: Design): Cost {
  const { fftSize, cpPattern } = link;
  const [period, count] = [cpPattern.length, link.carriers.length];
  const parts: (readonly [inFfts: number, others: number])[] = [[fftOperations(fftSize), 2 * carriers.length]];
  for (const step of steps) {
    if (step.form === 'precoder')
      parts.push([0, sum([...step.measures, ...step.shapes].map(product)) / period + product(step.end)]);
    else {
      const transforms = 1 + 2 * step.passes;
      const others = 2 * count * (transforms + step.passes) + 6 * step.size * step.passes;
      parts.push([transforms * fftOperations(step.size), others]);
    }
  }
  if (join) parts.push([0, join.end ? 4 * count + 2 * product(join.end) + product(join.shapes) : 2 * join.shapes.rows]);
  for (const { taps } of filters) {
    const size = 2 ** Math.ceil(Math.log2(fftSize + Math.max(...cpPattern) + taps.rows - 1));
    const direct = (product(taps) * link.sampleCount(0, period)) / period;
    parts.push(taps.rows <= MOST_DIRECT_TAPS ? [0, direct] : [2 * fftOperations(size), 4 * size]);
  }
  return {
    latencySamples: (join?.lead ?? 0) + sum(filters.map(({ advance }) => advance)),
    multiplications: Math.round(sum(parts.flat())),
    fftMultiplications: Math.round(sum(parts.map(([inFfts]) => inFfts))),
  };
}
