/**
 * With H + μI = R Rᴴ, the best solution of rank r is R⁻ᴴ U Uᴴ R⁻¹ B, where U holds the leading singular vectors of
 * R⁻¹ B. Each one left out adds its squared singular value to the cost.
 */
import { type ComplexMatrix, columnsOf, energyOf, fromColumns, memoize, orthonormalBasis } from '@ncflow/dsp';
import { type Algebra, adjointTimes, times } from './algebra.js';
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

/** `penalty` is the part of the least cost that is for the transition's own energy. */
function chooseRank(energies: readonly number[], plainCost: number, penalty: number): number {
  // The difference loses its digits when the leakage is tiny, and the penalty then stands in.
  const leakage = Math.max(plainCost - sum(energies) - penalty, 0.01 * penalty);
  return Math.min(MAX_RANK, 1 + energies.findIndex((_, i) => sum(energies.slice(i + 1)) <= RANK_TOLERANCE * leakage));
}

/** The least that leakage, interference and energy can cost together, at full rank. */
function leastCost(problem: Problem, algebra: Algebra, penalties: Penalties): number {
  const factor = algebra.factor(penalties);
  if (!factor) return Number.POSITIVE_INFINITY;
  const saved = sum(factor.whiten(algebra.compressed).map(energyOf));
  return problem.plainCost - saved + penalties.interferenceWeight * problem.plainInterference;
}

/** What all ranks share. It holds nothing of the factor, which is large. */
interface Decomposition {
  /** The strongest first. There are none if the penalties are too small for rounding to allow. */
  readonly shapes: readonly Float64Array[];
  /** The least that loses little. */
  readonly usualRank: number;
}

function decompose(problem: Problem, algebra: Algebra, penalties: Penalties): Decomposition {
  const factor = algebra.factor(penalties);
  if (!factor) return { shapes: [], usualRank: 0 };
  const { vectors, energies } = algebra.singularDirections(factor.whiten(algebra.compressed));
  const shapes = factor.unwhiten(vectors);
  const penalty = penalties.regularization * sum(shapes.map((shape, i) => energies[i] * energyOf(shape)));
  return { shapes, usualRank: chooseRank(energies, problem.plainCost, penalty) };
}

/** The raw shapes differ in size by many orders, which would waste the bits of a fixed-point build. */
function orthonormalised(raw: ComplexMatrix, rawEnd: ComplexMatrix): Solution {
  const shapes = orthonormalBasis(columnsOf(raw)).vectors;
  const end = shapes.map((shape) => times(rawEnd, adjointTimes(raw, shape)));
  return { shapes: fromColumns(shapes), end: fromColumns(end) };
}

export interface Solver {
  leastCost(penalties: Penalties): number;
  /** It gives nothing if the penalties are too small for rounding to allow. */
  solve(penalties: Penalties, rank?: number): Solution | undefined;
}

/** It remembers its work, since a search asks for one rank after another. */
export function createSolver(problem: Problem, algebra: Algebra): Solver {
  const decomposed = memoize((penalties: Penalties) => decompose(problem, algebra, penalties));
  const scale = Math.sqrt(problem.link.fftSize);
  return {
    leastCost: memoize((penalties: Penalties) => leastCost(problem, algebra, penalties)),
    solve(penalties, rank) {
      const { shapes, usualRank } = decomposed(penalties);
      if (shapes.length === 0) return undefined;
      const kept = shapes.slice(0, rank ?? usualRank);
      const ends = kept.map((shape) => algebra.endOf(shape).map((value) => value / scale));
      return orthonormalised(fromColumns(kept), fromColumns(ends));
    },
  };
}
