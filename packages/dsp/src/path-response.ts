/** From the paths' gains to the response: H_k = Σ_l h_l exp(−j w_k τ_l), as their filters really give it. */
import { type ComplexMatrix, fromColumns, multiplyAdd } from './complex-matrix.js';
import { addScaled, phasors } from './complex-vector.js';
import type { DelayFilter } from './fractional-delay.js';
import { memoize } from './memoize.js';
import { simd } from './simd/kernels.js';
import type { Workspace } from './simd/workspace.js';

/** Takes any number of sets of gains, one after another, and writes a response for each. */
export type PathResponse = (gains: Float64Array, responses: Float64Array) => void;

function matrixOf(size: number, bins: readonly number[], paths: readonly DelayFilter[]): ComplexMatrix {
  const delayedBy = (delay: number): Float64Array => phasors(bins.map((k) => (-2 * Math.PI * k * delay) / size));
  const responseOf = ({ first, weights }: DelayFilter): Float64Array =>
    weights.reduce<Float64Array>(
      (sum, weight, i) => addScaled(delayedBy(first + i), weight, sum),
      new Float64Array(2 * bins.length),
    );
  return fromColumns(paths.map(responseOf));
}

function portableResponse(size: number, bins: readonly number[], paths: readonly DelayFilter[]): PathResponse {
  const matrix = matrixOf(size, bins, paths);
  return (gains, responses) => {
    responses.fill(0);
    for (let set = 0; 2 * set * paths.length < gains.length; set++)
      multiplyAdd(matrix, gains.subarray(2 * set * paths.length), responses.subarray(2 * set * bins.length));
  };
}

/** The filters are real, so the row of −k is the conjugate of the row of k, and one pass gives both. */
function simdResponse(
  size: number,
  bins: readonly number[],
  paths: readonly DelayFilter[],
  space: Workspace,
): PathResponse {
  const offsets = new Map(bins.map((k, i) => [k, 16 * i]));
  const rows = bins.filter((k) => k >= 0 || !offsets.has(-k));
  while (rows.length % 4 > 0) rows.push(rows[0]);
  const places = Int32Array.from(rows.flatMap((k) => [k, offsets.has(-k) ? -k : k]).map((k) => offsets.get(k) ?? 0));
  const { data } = matrixOf(size, rows, paths);
  return (gains, responses) => {
    const { combineMirrored } = space.begin();
    const [matrix, placesAt] = [space.table(data), space.table(places)];
    const [gainsAt, out] = [space.input(gains), space.output(responses)];
    for (let set = 0; 2 * set * paths.length < gains.length; set++) {
      const [from, to] = [gainsAt + 16 * set * paths.length, out + 16 * set * bins.length];
      combineMirrored(matrix, 16 * rows.length, placesAt, from, paths.length, to);
    }
    space.take(out, responses);
  };
}

const design = memoize((size: number, bins: readonly number[], paths: readonly DelayFilter[], space?: Workspace) =>
  space ? simdResponse(size, bins, paths, space) : portableResponse(size, bins, paths),
);

/** At these bins of an FFT of that size. */
export const createPathResponse = (
  size: number,
  bins: readonly number[],
  paths: readonly DelayFilter[],
): PathResponse => design(size, bins, paths, simd());
