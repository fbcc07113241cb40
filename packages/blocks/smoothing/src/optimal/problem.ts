/**
 * A tone that is switched on has the spectrum E_k(w) = 1 / (1 − exp(j(w_k − w))). Taking a signal a from the L
 * samples that begin `lead` before that costs
 *
 *     mean over w of weight(w) |E_k(w) − A(w)|²  +  λ · (what FFT windows see on used subcarriers)  +  μ ‖a‖²
 *       =  c_k − 2 Re(aᴴ b_k) + aᴴ (H + μI) a.
 *
 * A tone that is switched off takes the same a, with the other sign. So one solution serves every join and every CP.
 */
import type { Link } from '@ncflow/core';
import {
  type ComplexMatrix,
  createFft,
  createOfdmTransform,
  fromColumns,
  multiplyAdd,
  orthonormalBasis,
} from '@ncflow/dsp';
import type { Taps } from '@ncflow/link';
import { POINTS_PER_SUBCARRIER } from './leakage-weight.js';

export interface Penalties {
  /** λ */
  readonly interferenceWeight: number;
  /** μ */
  readonly regularization: number;
}

/** Where a transition lies: from `lead` samples before the join. */
export interface Extent {
  readonly length: number;
  readonly lead: number;
}

export interface Problem {
  /** The lower triangle of H + μI. */
  normalMatrix(penalties: Penalties): Float64Array[];
  /** Column k is b_k. */
  readonly targets: ComplexMatrix;
  /** A few columns with the same B Bᴴ as `targets`, which have far fewer dimensions than there are subcarriers. */
  readonly compressed: readonly Float64Array[];
  /** Σ_k c_k */
  readonly plainCost: number;
  /** What echoes longer than the CP carry onto used subcarriers, with no transition at all. */
  readonly plainInterference: number;
}

/** r[n] = mean of weight(w) exp(jwn), for n from 0 to `length`. */
function correlation(weight: Float64Array, length: number): Float64Array {
  const spectrum = new Float64Array(2 * weight.length);
  for (const [i, value] of weight.entries()) spectrum[2 * i] = value / weight.length;
  const transformed = createFft(weight.length)(spectrum, new Float64Array(spectrum.length));
  return transformed.subarray(0, 2 * length + 2).map((value, i) => (i % 2 ? -value : value));
}

/** b_k[u] = mean of weight(w) E_k(w) exp(jwu), by E = ½ + ½j cot(½(w_k − w)) and b_k[u] = exp(jw_k) b_k[u−1] + r[u]. */
function targetsOf(
  { carriers, fftSize }: Link,
  weight: Float64Array,
  r: Float64Array,
  { length, lead }: Extent,
): Pick<Problem, 'targets' | 'plainCost'> {
  const size = weight.length;
  // Two periods, to save wrapping. The weight is 0 wherever the cotangent is infinite.
  const cotangents = Float64Array.from({ length: 2 * size }, (_, i) =>
    i % size ? -1 / Math.tan((Math.PI * i) / size) : 0,
  );
  let plainCost = 0;
  const columns = carriers.map((k) => {
    const shift = (size - k * POINTS_PER_SUBCARRIER) % size;
    let [first, second] = [0, 0];
    for (let i = 0; i < size; i++) {
      first += weight[i] * cotangents[i + shift];
      second += weight[i] * cotangents[i + shift] ** 2;
    }
    plainCost += (r[0] + second / size) / 4;
    const [cos, sin] = [Math.cos((2 * Math.PI * k) / fftSize), Math.sin((2 * Math.PI * k) / fftSize)];
    const b = new Float64Array(2 * length);
    const join = 2 * lead;
    b.set([r[0] / 2, first / size / 2], join);
    for (let i = join + 2; i < b.length; i += 2) {
      b[i] = cos * b[i - 2] - sin * b[i - 1] + r[i - join];
      b[i + 1] = cos * b[i - 1] + sin * b[i - 2] + r[i - join + 1];
    }
    // The same, backwards: r[−u] is the conjugate of r[u].
    for (let i = join; i > 0; i -= 2) {
      const [re, im] = [b[i] - r[join - i], b[i + 1] + r[join - i + 1]];
      b[i - 2] = cos * re + sin * im;
      b[i - 1] = cos * im - sin * re;
    }
    return b;
  });
  return { targets: fromColumns(columns), plainCost };
}

function compress(matrix: ComplexMatrix): Float64Array[] {
  const { rows, columns, data } = matrix;
  const conjugateRow = (u: number): Float64Array =>
    Float64Array.from({ length: 2 * columns }, (_, i) => (i % 2 ? -1 : 1) * data[2 * (rows * (i >> 1) + u) + (i % 2)]);
  const { vectors } = orthonormalBasis(Array.from({ length: rows }, (_, u) => conjugateRow(u)));
  return vectors.map((mix) => multiplyAdd(matrix, mix, new Float64Array(2 * rows)));
}

/** The share of the channel's power that delays sample u into the FFT window, over the CP pattern. */
function shareInWindow({ cpPattern }: Link, { delays, powers }: Taps, u: number): number {
  const shares = cpPattern.flatMap((cp) => powers.filter((_, path) => u + delays[path] >= cp));
  return shares.reduce((sum, power) => sum + power / cpPattern.length, 0);
}

/** The share that leaves sample u, before the join, in the window of the symbol before. */
const shareInLastWindow = ({ delays, powers }: Taps, u: number): number =>
  powers.reduce((sum, power, path) => (u + delays[path] < 0 ? sum + power : sum), 0);

/** The samples by which echoes overrun the CP, weighted by their power, over the CP pattern. */
function meanOverrun({ cpPattern }: Link, { delays, powers }: Taps): number {
  const overruns = cpPattern.flatMap((cp) => powers.map((power, path) => power * Math.max(0, delays[path] - cp)));
  return overruns.reduce((sum, overrun) => sum + overrun / cpPattern.length, 0);
}

/** An FFT window that is advanced sees what an echo of that delay brings, so `taps` stands for both. */
export function poseProblem(link: Link, extent: Extent, weight: Float64Array, taps: Taps): Problem {
  const { length, lead } = extent;
  const { fftSize, carriers } = link;
  const r = correlation(weight, length);
  // The projection onto the used subcarriers has the entries Σ_k exp(j w_k (u − v)) / M.
  const ones = Float64Array.from({ length: 2 * carriers.length }, (_, i) => (i % 2 ? 0 : 1 / Math.sqrt(fftSize)));
  const projection = createOfdmTransform(fftSize, carriers).modulate(ones, new Float64Array(2 * fftSize));
  const echo = Array.from({ length }, (_, u) => shareInWindow(link, taps, u - lead));
  const lastEcho = Array.from({ length }, (_, u) => shareInLastWindow(taps, u - lead));

  function row(u: number, { interferenceWeight, regularization }: Penalties): Float64Array {
    const values = new Float64Array(2 * u + 2);
    for (let i = 0; i < values.length; i++) {
      const lag = 2 * (u - (i >> 1)) + (i % 2);
      values[i] = r[lag] + interferenceWeight * (echo[i >> 1] + lastEcho[u]) * projection[lag % projection.length];
    }
    values[2 * u] += regularization;
    return values;
  }

  const { targets, plainCost } = targetsOf(link, weight, r, extent);
  return {
    normalMatrix: (penalties) => Array.from({ length }, (_, u) => row(u, penalties)),
    targets,
    compressed: compress(targets),
    plainCost,
    plainInterference: carriers.length * meanOverrun(link, taps),
  };
}
