import { setImmediate } from 'node:timers/promises';
import { type Block, InputError } from '@ncflow/core';
import { schemeOf } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import { schemesIn, usualSettings } from '@ncflow/flowgraph/internal';
import { describeProblem } from '@ncflow/validation';
import type { Found } from '../judge/find.js';
import { type Goal, type Measures, meets, worstMargin } from '../judge/goal.js';
import { glance, judge, planFor } from '../judge/judge.js';
import { idOf } from '../scheme-link.js';
import { fittedTo, isWithin, type LeftOut, operationsOf } from '../study.js';

/** Settings of one scheme, each costing more than the last and leaking less. */
type Ladder = readonly BlockEntry[];

export interface Priced {
  readonly scheme: BlockEntry;
  /** Real multiplications a symbol that it adds to the transmitter. */
  readonly operations: number;
}

export interface Candidate extends Priced, Measures {
  /** What was sought, each on its own. Only a scheme's best setting has it. */
  readonly found?: Found;
}

/** The first of each scheme. */
export const leadersOf = <Each extends Priced>(all: readonly Each[]): Each[] =>
  all.filter(({ scheme }, i) => all.findIndex((other) => other.scheme.type === scheme.type) === i);

/** What the search tries, roughly from the cheapest scheme on. */
export function laddersFor({ registry, link, target }: Goal): Ladder[] {
  const turnOf = ({ definition }: Block): number =>
    schemeOf(definition)?.searchRank ?? schemeOf(definition)?.rank ?? Number.MAX_VALUE;
  function laddersOf(block: Block): Ladder[] {
    const ladders = schemeOf(block.definition)?.search?.(link, {
      hasMask: target.mask !== undefined,
    });
    if (!ladders) return usualSettings(block, link).map((setting) => [setting]);
    return ladders.map((ladder) => ladder.map((each) => ({ type: block.type, ...each })));
  }
  const declared = schemesIn(registry)
    .toSorted((a, b) => turnOf(a) - turnOf(b))
    .flatMap(laddersOf);
  return [[{ type: 'bypass' }], ...declared.filter((ladder) => ladder.length > 0)];
}

/** A setting with its measures, or with its cost alone if that rules it out, or why it cannot be judged. */
type Outcome = Candidate | Priced | string;

const isMeasured = (outcome?: Outcome): outcome is Candidate => typeof outcome === 'object' && 'evmPercent' in outcome;

/** Throws if the goal itself is at fault. */
async function evaluate(
  goal: Goal,
  scheme: BlockEntry,
  budget: number,
  measure: () => Promise<Measures>,
): Promise<Outcome> {
  const place = idOf(scheme, goal.registry);
  try {
    const operations = operationsOf(planFor(goal, scheme), place);
    if (operations === null) return 'its cost is not known. Let each of its kernels state its "operations".';
    return { scheme, operations, ...(operations <= budget && (await measure())) };
  } catch (error) {
    if (error instanceof InputError && error.problems.every(({ block }) => isWithin(place, block)))
      return describeProblem({ ...error.problems[0], file: undefined, block: undefined });
    throw error;
  }
}

/** Bisects for the lowest rung whose spectrum will do, then climbs for as long as that helps the EVM. */
async function climb(rungs: number, at: (rung: number) => Promise<Outcome>, budget: number): Promise<void> {
  async function isHighEnough(rung: number): Promise<boolean> {
    const tried = await at(rung);
    // Too short a length is refused at the foot of a ladder, and too high an order at its top.
    if (typeof tried === 'string') return rung > 0 && typeof (await at(0)) !== 'string';
    return !isMeasured(tried) || tried.leakageMarginDb >= 0 || tried.operations >= budget;
  }
  // Once something will do, a ladder whose foot costs more is not worth the climb.
  const foot = budget < Number.POSITIVE_INFINITY && (await at(0));
  if (typeof foot === 'object' && foot.operations >= budget) return;
  let [low, high] = [0, rungs];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (await isHighEnough(middle)) high = middle;
    else low = middle + 1;
  }
  for (let rung = low; rung + 1 < rungs; rung++) {
    const here = await at(rung);
    if (!isMeasured(here) || meets(here) || here.operations >= budget) return;
    const next = await at(rung + 1);
    if (!isMeasured(next) || next.evmPercent >= here.evmPercent) return;
  }
}

/** What came of each rung that had to be tried. A first look steers the climb, but the best rung is judged in full. */
async function explore(goal: Goal, ladder: Ladder, budget: number): Promise<Outcome[]> {
  const outcomes = new Map<number, Outcome>();
  const glanced = new Set<number>();
  async function at(rung: number, isFinal: boolean = false): Promise<Outcome> {
    const scheme = fittedTo(goal, ladder[rung]);
    async function measure(): Promise<Measures> {
      const seen = isFinal ? undefined : await glance(goal, scheme);
      glanced[seen ? 'add' : 'delete'](rung);
      return seen ?? judge(goal, scheme);
    }
    // The foot is measured whatever it costs, so that every scheme has figures.
    const most = rung === 0 ? Number.POSITIVE_INFINITY : budget;
    if (isFinal || !outcomes.has(rung)) outcomes.set(rung, await evaluate(goal, scheme, most, measure));
    // Analysis never yields by itself, and signals must get in.
    await setImmediate();
    return outcomes.get(rung) as Outcome;
  }
  for (;;) {
    await climb(ladder.length, at, budget);
    const best = Math.min(...[...outcomes].flatMap(([rung, each]) => (isMeasured(each) && meets(each) ? rung : [])));
    if (!glanced.has(best) || (outcomes.get(best) as Priced).operations > budget) return [...outcomes.values()];
    await at(best, true);
  }
}

/**
 * Every setting that was measured: first those that meet the goal, cheapest first, then the rest, closest first.
 * With `isForEach`, it finds the cheapest setting of every scheme, also of those that cannot win.
 */
export async function search(
  goal: Goal,
  isForEach: boolean,
  onProgress?: (progress: { done: number; total: number }) => void,
): Promise<{ candidates: Candidate[]; tooDear: Priced[]; leftOut: LeftOut[] }> {
  const ladders = laddersFor(goal);
  const found: Candidate[] = [];
  const priced: Priced[] = [];
  const reasons = new Map<string, string>();
  for (const [index, ladder] of ladders.entries()) {
    const [{ type }] = ladder;
    const rivals = found.filter((each) => meets(each) && (!isForEach || each.scheme.type === type));
    const budget = Math.min(...rivals.map(({ operations }) => operations));
    for (const outcome of await explore(goal, ladder, budget)) {
      if (typeof outcome === 'string') reasons.set(type, outcome);
      else if (outcome.operations > budget) priced.push({ scheme: outcome.scheme, operations: outcome.operations });
      if (isMeasured(outcome)) found.push(outcome);
    }
    onProgress?.({ done: index + 1, total: ladders.length });
  }
  const byMargin = (a: Candidate, b: Candidate): number => worstMargin(b) - worstMargin(a);
  const byCost = (a: Priced, b: Priced): number => a.operations - b.operations;
  const good = found.filter(meets).sort((a, b) => byCost(a, b) || byMargin(a, b));
  for (const { scheme } of found) reasons.delete(scheme.type);
  return {
    candidates: [...good, ...found.filter((candidate) => !meets(candidate)).sort(byMargin)],
    tooDear: leadersOf(priced.sort(byCost)),
    leftOut: [...reasons].map(([label, reason]) => ({ label, reason })),
  };
}
