/** Raising points to a power takes the data out of them: x⁴ has a mean at the angle π for QAM, and x² at π/2 for BPSK. */
import type { Link } from '@ncflow/core';
import { multiply } from '@ncflow/dsp';

export const orderOf = (link: Link): number => (link.bitsPerPoint === 1 ? 2 : 4);

/** In place. */
export function raise(points: Float64Array, order: number): Float64Array {
  for (let power = 1; power < order; power *= 2) multiply(points, points, points);
  return points;
}

/** Σ values[i] exp(−j slope places[i]) */
export function turnedSum(values: Float64Array, places: readonly number[], slope: number): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let i = 0; i < places.length; i++) {
    const [cos, sin] = [Math.cos(slope * places[i]), Math.sin(slope * places[i])];
    re += values[2 * i] * cos + values[2 * i + 1] * sin;
    im += values[2 * i + 1] * cos - values[2 * i] * sin;
  }
  return [re, im];
}

export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

export const indexOfMost = (values: readonly number[]): number =>
  values.indexOf(values.reduce((a, b) => Math.max(a, b)));

/** The value that this share of them lie under. */
export const quantile = (values: ArrayLike<number>, share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
