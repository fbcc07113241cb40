/**
 * With H + μI = R Rᴴ, the best solution of rank r is R⁻ᴴ U Uᴴ R⁻¹ B, where U holds the leading singular vectors of
 * R⁻¹ B. Each one left out adds its squared singular value to the cost.
 */
import type { Link } from '@ncflow/core';
import {
  type Cholesky,
  type ComplexMatrix,
  cholesky,
  columnsOf,
  energyOf,
  fromColumns,
  memoize,
  multiplyAdd,
  multiplyAdjoint,
  orthonormalBasis,
  singularDirections,
} from '@ncflow/dsp';
import type { Penalties, Problem } from './problem.js';

export const MAX_RANK = 64;
/** What is cut off may add a quarter, or 1 dB, to the leakage. */
const RANK_TOLERANCE = 0.25;

/** The smooth signal is shapes · endᴴ · jump. The shapes are orthonormal. */
export interface Solution {
  readonly shapes: ComplexMatrix;
  readonly end: ComplexMatrix;
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

function chooseRank(
  energies: readonly number[],
  whitened: readonly Float64Array[],
  factor: Cholesky,
  plainCost: number,
  mu: number,
): number {
  const penalty = mu * sum(whitened.map((column) => energyOf(factor.unwhiten(column.slice()))));
  // The difference loses its digits when the leakage is tiny, and the penalty then stands in.
  const leakage = Math.max(plainCost - sum(energies) - penalty, 0.01 * penalty);
  return Math.min(MAX_RANK, 1 + energies.findIndex((_, i) => sum(energies.slice(i + 1)) <= RANK_TOLERANCE * leakage));
}

/** The least that leakage, interference and energy can cost together, at full rank. */
function leastCost(problem: Problem, penalties: Penalties): number {
  const factor = cholesky(problem.normalMatrix(penalties));
  if (!factor) return Number.POSITIVE_INFINITY;
  const saved = sum(problem.compressed.map((column) => energyOf(factor.whiten(column.slice()))));
  return problem.plainCost - saved + penalties.interferenceWeight * problem.plainInterference;
}

const adjointTimes = (matrix: ComplexMatrix, x: Float64Array): Float64Array =>
  multiplyAdjoint(matrix, x, new Float64Array(2 * matrix.columns));

/** The solution of any rank, or by default of the least that loses little. All ranks share one decomposition. */
function decompose(problem: Problem, link: Link, penalties: Penalties): (rank?: number) => Solution | undefined {
  const factor = cholesky(problem.normalMatrix(penalties));
  if (!factor) return () => undefined;
  const whitened = problem.compressed.map((column) => factor.whiten(column.slice()));
  const { vectors, energies } = singularDirections(whitened);
  const shapes = vectors.slice(0, MAX_RANK).map(factor.unwhiten);
  const usualRank = chooseRank(energies, whitened, factor, problem.plainCost, penalties.regularization);
  const ends: Float64Array[] = [];
  const endOf = (shape: Float64Array, i: number): Float64Array =>
    (ends[i] ??= adjointTimes(problem.targets, shape).map((value) => value / Math.sqrt(link.fftSize)));
  return (rank = usualRank) => {
    const kept = shapes.slice(0, rank);
    return orthonormalised(fromColumns(kept), fromColumns(kept.map(endOf)));
  };
}

/** The raw shapes differ in size by many orders, which would waste the bits of a fixed-point build. */
function orthonormalised(raw: ComplexMatrix, rawEnd: ComplexMatrix): Solution {
  const shapes = orthonormalBasis(columnsOf(raw)).vectors;
  const end = shapes.map((shape) => multiplyAdd(rawEnd, adjointTimes(raw, shape), new Float64Array(2 * rawEnd.rows)));
  return { shapes: fromColumns(shapes), end: fromColumns(end) };
}

export interface Solver {
  leastCost(penalties: Penalties): number;
  /** It gives nothing if the penalties are too small for rounding to allow. */
  solve(penalties: Penalties, rank?: number): Solution | undefined;
}

/** It remembers its work, since a search asks for one rank after another. */
export function createSolver(problem: Problem, link: Link): Solver {
  const decomposed = memoize((penalties: Penalties) => decompose(problem, link, penalties));
  return {
    leastCost: memoize((penalties: Penalties) => leastCost(problem, penalties)),
    solve: (penalties, rank) => decomposed(penalties)(rank),
  };
}
