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
export function leastCost(problem: Problem, penalties: Penalties): number {
  const factor = cholesky(problem.normalMatrix(penalties));
  if (!factor) return Number.POSITIVE_INFINITY;
  const saved = sum(problem.compressed.map((column) => energyOf(factor.whiten(column.slice()))));
  return problem.plainCost - saved + penalties.interferenceWeight * problem.plainInterference;
}

export function solveProblem(problem: Problem, link: Link, penalties: Penalties, rank?: number): Solution | undefined {
  const factor = cholesky(problem.normalMatrix(penalties));
  if (!factor) return undefined;
  const whitened = problem.compressed.map((column) => factor.whiten(column.slice()));
  const { vectors, energies } = singularDirections(whitened);
  const kept = vectors.slice(
    0,
    rank ?? chooseRank(energies, whitened, factor, problem.plainCost, penalties.regularization),
  );
  const raw = fromColumns(kept.map((vector) => factor.unwhiten(vector)));
  const adjointTimes = (matrix: ComplexMatrix, x: Float64Array): Float64Array =>
    multiplyAdjoint(matrix, x, new Float64Array(2 * matrix.columns));
  const rawEnd = fromColumns(
    columnsOf(raw).map((shape) => adjointTimes(problem.targets, shape).map((value) => value / Math.sqrt(link.fftSize))),
  );
  // The raw shapes differ in size by many orders, which would waste the bits of a fixed-point build.
  const shapes = orthonormalBasis(columnsOf(raw)).vectors;
  const end = shapes.map((shape) => multiplyAdd(rawEnd, adjointTimes(raw, shape), new Float64Array(2 * rawEnd.rows)));
  return { shapes: fromColumns(shapes), end: fromColumns(end) };
}
