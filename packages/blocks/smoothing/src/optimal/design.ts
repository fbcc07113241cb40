import type { Link, Transition } from '@ncflow/core';
import { memoize } from '@ncflow/dsp';
import type { Taps } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { leakageWeight } from './leakage-weight.js';
import { peakGrowthDb } from './peak-growth.js';
import { type Problem, poseProblem } from './problem.js';
import { leastCost, type Solution, solveProblem } from './solve.js';

export interface Request {
  readonly length: number;
  readonly guard: number;
  readonly notches: readonly (readonly number[])[];
  readonly taps: Taps;
  readonly interferenceWeight?: number;
  readonly rank?: number;
  readonly regularization?: number;
}

export interface Design {
  readonly transition: Transition;
  readonly regularization: number;
  readonly peakGrowthDb: number;
}

const TOLERATED_GROWTH_DB = 0.02;
/** Each step up costs about 2.5 dB of leakage. Below the first, rounding would show. */
const LADDER = Array.from({ length: 41 }, (_, step) => 10 ** (step / 4 - 10));

/** Below the last, it would interfere more than the paper's smoother. */
const INTERFERENCE_WEIGHTS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
const USUAL_REGULARIZATION = 1e-8;

/**
 * Lowers λ while that wins more dB of leakage L than it loses of interference I, as it does when echoes fill the CP.
 * The cost L + λI is at least 2√(λLI), so the product LI is least where cost / √λ is.
 */
function balancedWeight(problem: Problem, regularization: number = USUAL_REGULARIZATION): number {
  const merit = (interferenceWeight: number): number =>
    leastCost(problem, { interferenceWeight, regularization }) / Math.sqrt(interferenceWeight);
  let best = { weight: INTERFERENCE_WEIGHTS[0], merit: Number.POSITIVE_INFINITY };
  for (const weight of INTERFERENCE_WEIGHTS) {
    const next = { weight, merit: merit(weight) };
    if (next.merit >= best.merit) break;
    best = next;
  }
  return best.weight;
}

/** The design with the least regularisation that leaves the peaks alone, unless the request fixes it. */
export const designTransition: (link: Link, request: Request) => Design = memoize((link: Link, request: Request) => {
  const weight = leakageWeight(link, request.guard, request.notches);
  if (!weight.some((value) => value > 0)) {
    refuse(
      `a guard of ${request.guard} leaves no spectrum to keep clean. Narrow it, or raise link.oversample.`,
      'guard',
    );
  }
  const problem = poseProblem(link, request.length, weight, request.taps);
  const { interferenceWeight = balancedWeight(problem, request.regularization) } = request;
  const attempt = (regularization: number): (Solution & Omit<Design, 'transition'>) | undefined => {
    const solution = solveProblem(problem, link, { interferenceWeight, regularization }, request.rank);
    return solution && { ...solution, regularization, peakGrowthDb: peakGrowthDb(link, solution) };
  };

  const ladder = request.regularization === undefined ? LADDER : [request.regularization];
  let [low, high] = [0, ladder.length - 1];
  let best: ReturnType<typeof attempt>;
  while (low < high) {
    const middle = (low + high) >> 1;
    const tried = attempt(ladder[middle]);
    if (tried && tried.peakGrowthDb <= TOLERATED_GROWTH_DB) [high, best] = [middle, tried];
    else low = middle + 1;
  }
  const { shapes, end, ...figures } =
    best ?? attempt(ladder[high]) ?? refuse('it is too small for rounding to allow. Raise it.', 'regularization');
  return { transition: { shapes, end }, ...figures };
}, 64);
