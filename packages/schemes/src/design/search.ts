import { setImmediate } from 'node:timers/promises';
import { createLink, InputError } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { analyzePlan, planFlowgraph } from '@ncflow/flowgraph/internal';
import { refuse } from '@ncflow/validation';
import { fittedTo, placeOf } from '../scheme-link.js';
import { flowgraphFor, type Goal, type Measures, measure, type SinkResults, worstMargin } from './goal.js';
import { type Ladder, laddersFor } from './ladders.js';

export interface Candidate extends Measures {
  readonly scheme: BlockEntry;
  /** Real multiplications a symbol that it adds to the transmitter. */
  readonly operations: number;
}

export const meets = (candidate: Candidate): boolean => worstMargin(candidate) >= 0;

/** Throws if the goal itself is at fault; gives nothing for a scheme that this link cannot carry. */
function evaluate(goal: Goal, scheme: BlockEntry): Candidate | undefined {
  const place = placeOf(scheme);
  try {
    const plan = planFlowgraph(flowgraphFor(goal, scheme, createLink(goal.link).fftSize), {
      onWarning: () => undefined,
    });
    const { results } = analyzePlan(plan);
    const reason = Object.values(results)
      .map((result) => (result as { unavailable?: string }).unavailable)
      .find(Boolean);
    if (reason && scheme.type === 'bypass') refuse(`the search needs exact analysis, but ${reason}`);
    const operations = plan.nodes.find(({ id }) => id === place)?.operations ?? 0;
    return reason ? undefined : { scheme, operations, ...measure(results as unknown as SinkResults, goal.target) };
  } catch (error) {
    if (error instanceof InputError && error.problems.every(({ block }) => block === place)) return undefined;
    throw error;
  }
}

/** Bisects for the lowest rung whose spectrum will do, then climbs for as long as that helps the EVM. */
function climb(ladder: Ladder, at: (rung: number) => Candidate | undefined, budget: number): void {
  let [low, high] = [0, ladder.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const tried = at(middle);
    // Too short a length is refused at the foot of a ladder, and too high an order at its top.
    const isHighEnough = tried
      ? tried.leakageMarginDb >= 0 || tried.operations >= budget
      : middle > 0 && at(0) !== undefined;
    if (isHighEnough) high = middle;
    else low = middle + 1;
  }
  for (let rung = low; rung + 1 < ladder.length; rung++) {
    const here = at(rung);
    if (!here || meets(here) || here.operations >= budget) return;
    if (!((at(rung + 1)?.evmPercent ?? Number.POSITIVE_INFINITY) < here.evmPercent)) return;
  }
}

/** Every setting that was analysed: first those that meet the goal, cheapest first, then the rest, closest first. */
export async function search(
  goal: Goal,
  onProgress: (progress: { done: number; total: number }) => void,
): Promise<Candidate[]> {
  const ladders = laddersFor(createLink(goal.link), goal.target.mask !== undefined);
  const found: Candidate[] = [];
  for (const [index, ladder] of ladders.entries()) {
    const rungs = new Map<number, Candidate | undefined>();
    const at = (rung: number): Candidate | undefined => {
      if (!rungs.has(rung)) rungs.set(rung, evaluate(goal, fittedTo(goal.channel, ladder[rung])));
      return rungs.get(rung);
    };
    const budget = Math.min(...found.filter(meets).map(({ operations }) => operations));
    // Once something will do, a ladder whose foot costs more is not worth the climb.
    if (budget === Number.POSITIVE_INFINITY || (at(0)?.operations ?? 0) < budget) climb(ladder, at, budget);
    found.push(...[...rungs.values()].filter((candidate) => candidate !== undefined));
    onProgress({ done: index + 1, total: ladders.length });
    await setImmediate();
  }
  const byMargin = (a: Candidate, b: Candidate): number => worstMargin(b) - worstMargin(a);
  const good = found.filter(meets).sort((a, b) => a.operations - b.operations || byMargin(a, b));
  return [...good, ...found.filter((candidate) => !meets(candidate)).sort(byMargin)];
}
