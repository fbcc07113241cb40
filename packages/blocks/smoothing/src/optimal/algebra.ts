/** The linear algebra of a problem, by its structure: B has low rank, and H is Toeplitz but where an echo begins to count. */
import {
  type ComplexMatrix,
  type Directions,
  type Factor,
  factorNearToeplitz,
  fromColumns,
  multiplyAdd,
  multiplyAdjoint,
  orthonormalBasis,
  type Seam,
  singularDirections,
} from '@ncflow/dsp';
import type { Penalties, Problem } from './problem.js';

export interface Algebra {
  /** A few columns with the same B Bᴴ as B, which has far fewer dimensions than there are subcarriers. */
  readonly compressed: readonly Float64Array[];
  /** Bᴴ shape */
  endOf(shape: Float64Array): Float64Array;
  /** Of H + μI, until the next call. It gives nothing if the penalties are too small for rounding to allow. */
  factor(penalties: Penalties): Factor | undefined;
  singularDirections(columns: readonly Float64Array[]): Directions;
}

export const times = (matrix: ComplexMatrix, x: Float64Array): Float64Array =>
  multiplyAdd(matrix, x, new Float64Array(2 * matrix.rows));

export const adjointTimes = (matrix: ComplexMatrix, x: Float64Array): Float64Array =>
  multiplyAdjoint(matrix, x, new Float64Array(2 * matrix.columns));

/** As many columns as the matrix A has dimensions, with the same A Aᴴ. */
export function compress(matrix: ComplexMatrix): Float64Array[] {
  const { rows, columns, data } = matrix;
  const conjugateRow = (u: number): Float64Array =>
    new Float64Array(2 * columns).map((_, i) => (i % 2 ? -1 : 1) * data[2 * (rows * (i >> 1) + u) + (i % 2)]);
  const { vectors } = orthonormalBasis(Array.from({ length: rows }, (_, u) => conjugateRow(u)));
  return vectors.map((mix) => times(matrix, mix));
}

/** Subcarriers that are taken while the distance from an edge grows by the factor e. Three would span to rounding. */
const SAMPLING_DENSITY = 8;

/**
 * The places of subcarriers whose targets span all the others. b_k is analytic in k wherever the weight is 0, so it
 * changes only over the distance to the nearest unused subcarrier.
 */
function samplePlaces(carriers: readonly number[]): number[] {
  const places = new Set<number>();
  for (let first = 0, last = 0; last < carriers.length; first = ++last) {
    while (carriers[last + 1] === carriers[last] + 1) last++;
    for (let depth = 0; 2 * depth <= last - first; depth += 1 + Math.floor(depth / SAMPLING_DENSITY))
      places.add(first + depth).add(last - depth);
  }
  return [...places];
}

function seamsOf({ leakage, projection, echo, lastEcho }: Problem, penalties: Penalties): Seam[] {
  const projected = (lag: number, part: number): number =>
    penalties.interferenceWeight * projection[(2 * lag + part) % projection.length];
  const seam = (index: number, entry: (u: number, part: number) => number): Seam => ({
    index,
    change: new Float64Array(2 * echo.length).map((_, i) => entry(i >> 1, i % 2)),
  });
  const first = seam(0, (u, part) => leakage[2 * u + part] + (echo[0] + lastEcho[u]) * projected(u, part));
  first.change[0] += penalties.regularization;
  const seams = [first];
  for (let at = 1; at < echo.length; at++) {
    const [below, above] = [echo[at] - echo[at - 1], lastEcho[at] - lastEcho[at - 1]];
    if (below === 0 && above === 0) continue;
    seams.push(
      seam(at, (u, part) => {
        if (u >= at) return (u === at ? below + above : below) * projected(u - at, part);
        return u === 0 ? 0 : (part ? -above : above) * projected(at - u, part);
      }),
    );
  }
  return seams;
}

export function structuredAlgebra(problem: Problem): Algebra {
  const { carriers } = problem.link;
  // B = basis · coordinates, and is never held whole.
  const basis = fromColumns(orthonormalBasis(samplePlaces(carriers).map((place) => problem.target(place))).vectors);
  const target = new Float64Array(2 * basis.rows);
  const coordinates = fromColumns(carriers.map((_, place) => adjointTimes(basis, problem.target(place, target))));
  const storage = new Float64Array(basis.rows * (basis.rows + 1));
  return {
    compressed: compress(coordinates).map((mix) => times(basis, mix)),
    endOf: (shape) => adjointTimes(coordinates, adjointTimes(basis, shape)),
    factor: (penalties) => factorNearToeplitz(seamsOf(problem, penalties), storage),
    singularDirections,
  };
}
