import type { Link, Transition } from '@ncflow/core';
import { memoize } from '@ncflow/dsp';
import type { Taps } from '@ncflow/link';
import { InputError, refuse, suggesting } from '@ncflow/validation';
import { structuredAlgebra } from './algebra.js';
import { denseAlgebra } from './dense-algebra.js';
import { windowEvmPercent } from './evm-windows.js';
import { type Leakage, leakageOf } from './leakage.js';
import { leakageWeight } from './leakage-weight.js';
import { maskWeight } from './mask-weight.js';
import { peakGrowthDb } from './peak-growth.js';
import { type Extent, poseProblem } from './problem.js';
import { createSolver, type Solution, type Solver } from './solve.js';

interface Setting extends Extent {
  readonly guard: number;
  readonly notches: readonly (readonly number[])[];
  readonly taps: Taps;
  readonly isAsFirstReleased?: boolean;
}

export interface Request extends Setting {
  readonly interferenceWeight?: number;
  readonly rank?: number;
  readonly regularization?: number;
}

export interface Design {
  readonly transition: Transition;
  readonly interferenceWeight: number;
  readonly regularization: number;
  readonly peakGrowthDb: number;
}

const TOLERATED_GROWTH_DB = 0.02;
/** Where the guard band is narrow, a little more is worth several dB under the mask. */
const TOLERATED_FOR_A_MASK_DB = 0.1;
/** Each step up costs about 2.5 dB of leakage. Below the first, rounding would show. */
const LADDER = Array.from({ length: 41 }, (_, step) => 10 ** (step / 4 - 10));

/** Below the last, it would interfere more than the paper's smoother. */
const INTERFERENCE_WEIGHTS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
const USUAL_REGULARIZATION = 1e-8;
const WINDOW_WEIGHTS = [0.002, 0.02, 0.2, 2];
/** Far under any standard's limit, so that the amplifier may have all of that. */
const TOLERATED_EVM_PERCENT = 0.08;

/**
 * Lowers λ while that wins more dB of leakage L than it loses of interference I, as it does when echoes fill the CP.
 * The cost L + λI is at least 2√(λLI), so the product LI is least where cost / √λ is.
 */
function balancedWeight(solver: Solver, regularization: number = USUAL_REGULARIZATION): number {
  const merit = (interferenceWeight: number): number =>
    solver.leastCost({ interferenceWeight, regularization }) / Math.sqrt(interferenceWeight);
  let best = { weight: INTERFERENCE_WEIGHTS[0], merit: Number.POSITIVE_INFINITY };
  for (const weight of INTERFERENCE_WEIGHTS) {
    const next = { weight, merit: merit(weight) };
    if (next.merit >= best.merit) break;
    best = next;
  }
  return best.weight;
}

/** The least λ that keeps a standard's windows clean. It is found at the usual rank, and so serves every rank. */
function windowWeight(link: Link, { rank, ...request }: Request): number {
  const isClean = (interferenceWeight: number): boolean => {
    const { transition } = designJoin(link, { ...request, interferenceWeight });
    return windowEvmPercent(link, { ...transition, lead: request.lead }) <= TOLERATED_EVM_PERCENT;
  };
  return WINDOW_WEIGHTS.find((weight, i) => i === WINDOW_WEIGHTS.length - 1 || isClean(weight)) as number;
}

const leakageFor = memoize((link: Link, guard: number, notches: Setting['notches']): Leakage => {
  const weight = (link.standard ? maskWeight : leakageWeight)(link, guard, notches);
  if (!weight.some((value) => value > 0)) {
    const message = `a guard of ${guard} leaves no spectrum to keep clean. Narrow it, or raise link.oversample.`;
    throw new InputError([suggesting({ message, path: ['guard'] }, 'oversample', 2)]);
  }
  return leakageOf(link, weight);
}, 2);

/** Two are kept: a transition's and its opening's. */
const solverFor = memoize((link: Link, { guard, notches, taps, isAsFirstReleased, ...extent }: Setting): Solver => {
  const problem = poseProblem(link, extent, leakageFor(link, guard, notches), taps);
  return createSolver(problem, (isAsFirstReleased ? denseAlgebra : structuredAlgebra)(problem));
}, 2);

/** The design with the least regularisation that leaves the peaks alone, unless the request fixes it. */
const designJoin: (link: Link, request: Request) => Design = memoize((link: Link, request: Request): Design => {
  const { length, lead, guard, notches, taps, isAsFirstReleased } = request;
  const solver = solverFor(link, { length, lead, guard, notches, taps, isAsFirstReleased });
  const {
    interferenceWeight = link.standard ? windowWeight(link, request) : balancedWeight(solver, request.regularization),
  } = request;
  const attempt = (regularization: number): (Solution & Omit<Design, 'transition'>) | undefined => {
    const solution = solver.solve({ interferenceWeight, regularization }, request.rank);
    return (
      solution && { ...solution, interferenceWeight, regularization, peakGrowthDb: peakGrowthDb(link, solution, lead) }
    );
  };

  const toleratedDb = link.standard ? TOLERATED_FOR_A_MASK_DB : TOLERATED_GROWTH_DB;
  const ladder = request.regularization === undefined ? LADDER : [request.regularization];
  let [low, high] = [0, ladder.length - 1];
  let best: ReturnType<typeof attempt>;
  while (low < high) {
    const middle = (low + high) >> 1;
    const tried = attempt(ladder[middle]);
    if (tried && tried.peakGrowthDb <= toleratedDb) [high, best] = [middle, tried];
    else low = middle + 1;
  }
  const { shapes, end, ...figures } =
    best ?? attempt(ladder[high]) ?? refuse('it is too small for rounding to allow. Raise it.', 'regularization');
  return { transition: { shapes, end }, ...figures };
}, 64);

export function designTransition(link: Link, request: Request): Design {
  const design = designJoin(link, request);
  const { rank, lead, ...shared } = request;
  if (lead === 0) return design;
  // It is sent once, so its rank costs nothing, and one serves every rank.
  const opening = designJoin(link, { ...shared, lead: 0 }).transition;
  return { ...design, transition: { ...design.transition, lead, opening } };
}
