/** What a problem takes from the weight. It is the same for every length, lead and channel. */
import type { Link } from '@ncflow/core';
import { createFft } from '@ncflow/dsp';
import { POINTS_PER_SUBCARRIER } from './leakage-weight.js';

export interface Leakage {
  /** r[n] = mean of weight(w) exp(jwn) */
  readonly correlation: Float64Array;
  /** For each subcarrier, the mean of weight(w) E_k(w), with E = ½ + ½j cot(½(w_k − w)). */
  readonly atJoin: readonly (readonly [re: number, im: number])[];
  /** Σ_k c_k, where c_k is the mean of weight(w) |E_k(w)|². */
  readonly plainCost: number;
}

function correlationOf(weight: Float64Array): Float64Array {
  const spectrum = new Float64Array(2 * weight.length).map((_, i) => (i % 2 ? 0 : weight[i / 2] / weight.length));
  return createFft(weight.length)(spectrum, new Float64Array(spectrum.length)).map((value, i) =>
    i % 2 ? -value : value,
  );
}

/** Σ weight · x and Σ weight · x² */
function weightedMoments(weight: Float64Array, x: Float64Array): [number, number] {
  let first = 0;
  let second = 0;
  for (let i = 0; i < weight.length; i++) {
    first += weight[i] * x[i];
    second += weight[i] * (x[i] * x[i]);
  }
  return [first, second];
}

/** Some of the weight must be above 0. */
export function leakageOf({ carriers }: Link, weight: Float64Array): Leakage {
  const size = weight.length;
  const correlation = correlationOf(weight);
  // Two periods, to save wrapping. The weight is 0 wherever the cotangent is infinite.
  const cotangents = new Float64Array(2 * size).map((_, i) => (i % size ? -1 / Math.tan((Math.PI * i) / size) : 0));
  const from = weight.findIndex((value) => value > 0);
  const felt = weight.subarray(from, weight.findLastIndex((value) => value > 0) + 1);
  const moments = carriers.map((k) =>
    weightedMoments(felt, cotangents.subarray(from + ((size - k * POINTS_PER_SUBCARRIER) % size))),
  );
  return {
    correlation,
    atJoin: moments.map(([first]) => [correlation[0] / 2, first / size / 2]),
    plainCost: moments.reduce((sum, [, second]) => sum + (correlation[0] + second / size) / 4, 0),
  };
}
