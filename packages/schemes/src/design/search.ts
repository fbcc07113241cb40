import { setImmediate } from 'node:timers/promises';
import { type Block, InputError } from '@ncflow/core';
import { schemeOf } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import { analyzePlan, planFlowgraph, schemesIn, usualSettings } from '@ncflow/flowgraph/internal';
import { describeProblem, refuse } from '@ncflow/validation';
import { idOf } from '../scheme-link.js';
import { fittedTo, isWithin, type LeftOut, operationsOf } from '../study.js';
import { flowgraphFor, type Goal, type Measures, measure, type SinkResults, worstMargin } from './goal.js';

/** Settings of one scheme, each costing more than the last and leaking less. */
type Ladder = readonly BlockEntry[];

export interface Candidate extends Measures {
  readonly scheme: BlockEntry;
  /** Real multiplications a symbol that it adds to the transmitter. */
  readonly operations: number;
}

export const meets = (candidate: Candidate): boolean => worstMargin(candidate) >= 0;

/** What the search tries, roughly from the cheapest scheme on. */
export function laddersFor({ registry, link, target }: Goal): Ladder[] {
  const turnOf = ({ definition }: Block): number =>
    schemeOf(definition)?.searchRank ?? schemeOf(definition)?.rank ?? Number.MAX_VALUE;
  function laddersOf(block: Block): Ladder[] {
    const ladders = schemeOf(block.definition)?.search?.(link, { hasMask: target.mask !== undefined });
    if (!ladders) return usualSettings(block, link).map((setting) => [setting]);
    return ladders.map((ladder) => ladder.map((each) => ({ type: block.type, ...each })));
  }
  const declared = schemesIn(registry)
    .toSorted((a, b) => turnOf(a) - turnOf(b))
    .flatMap(laddersOf);
  return [[{ type: 'bypass' }], ...declared.filter((ladder) => ladder.length > 0)];
}

/** Throws if the goal itself is at fault. For a setting that cannot be judged, it gives the reason. */
function evaluate(goal: Goal, scheme: BlockEntry): Candidate | string {
  const place = idOf(scheme, goal.registry);
  try {
    const plan = planFlowgraph(flowgraphFor(goal, scheme), { onWarning: () => undefined });
    const operations = operationsOf(plan, place);
    if (operations === null) return 'its cost is not known. Let each of its kernels state its "operations".';
    const { results } = analyzePlan(plan);
    const reason = Object.values(results)
      .map((result) => (result as { unavailable?: string }).unavailable)
      .find(Boolean);
    if (reason && scheme.type === 'bypass') refuse(`the search needs exact analysis, but ${reason}`);
    if (reason) return `the search needs exact analysis, but ${reason} \`compare\` simulates such a scheme.`;
    return { scheme, operations, ...measure(results as unknown as SinkResults, goal.target) };
  } catch (error) {
    if (error instanceof InputError && error.problems.every(({ block }) => isWithin(place, block)))
      return describeProblem({ ...error.problems[0], file: undefined, block: undefined });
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
  onProgress?: (progress: { done: number; total: number }) => void,
): Promise<{ candidates: Candidate[]; leftOut: LeftOut[] }> {
  const ladders = laddersFor(goal);
  const found: Candidate[] = [];
  const reasons = new Map<string, string>();
  for (const [index, ladder] of ladders.entries()) {
    const rungs = new Map<number, Candidate | undefined>();
    const at = (rung: number): Candidate | undefined => {
      if (!rungs.has(rung)) {
        const outcome = evaluate(goal, fittedTo(goal, ladder[rung]));
        if (typeof outcome === 'string') reasons.set(ladder[rung].type, outcome);
        rungs.set(rung, typeof outcome === 'string' ? undefined : outcome);
      }
      return rungs.get(rung);
    };
    const budget = Math.min(...found.filter(meets).map(({ operations }) => operations));
    // Once something will do, a ladder whose foot costs more is not worth the climb.
    if (budget === Number.POSITIVE_INFINITY || (at(0)?.operations ?? 0) < budget) climb(ladder, at, budget);
    found.push(...[...rungs.values()].filter((candidate) => candidate !== undefined));
    onProgress?.({ done: index + 1, total: ladders.length });
    await setImmediate();
  }
  const byMargin = (a: Candidate, b: Candidate): number => worstMargin(b) - worstMargin(a);
  const good = found.filter(meets).sort((a, b) => a.operations - b.operations || byMargin(a, b));
  for (const { scheme } of found) reasons.delete(scheme.type);
  return {
    candidates: [...good, ...found.filter((candidate) => !meets(candidate)).sort(byMargin)],
    leftOut: [...reasons].map(([label, reason]) => ({ label, reason })),
  };
}
