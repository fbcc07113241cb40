/** Measures one scheme against a goal, with no more work than the answer needs. */
import type { BlockEntry } from '@ncflow/flowgraph';
import { analyzePlan, type Plan, planFlowgraph, runPlan } from '@ncflow/flowgraph/internal';
import { flowgraphFor, type Goal, isSimulated, type Measures, measure, type SinkResults, worstMargin } from './goal.js';

/** A first look takes this many symbols, and enough samples to fill the segments of a spectrum. */
const [GLANCE_SYMBOLS, GLANCE_SAMPLES] = [112, 2 ** 17];
/** Up to this many pulses, exact analysis is as quick as a first look. */
const FEW_PULSES = 1000;
/** A first look may be this far out. A mask's margin is the worst of many noisy points. */
const [DOUBT_DB, MASK_DOUBT_DB] = [2, 6];

export const planFor = (goal: Goal, scheme: BlockEntry, symbols: number = goal.testSymbols): Plan =>
  planFlowgraph(flowgraphFor(goal, scheme, symbols), { onWarning: () => undefined });

export async function simulate(goal: Goal, scheme: BlockEntry, symbols: number = goal.testSymbols): Promise<Measures> {
  const { results } = await runPlan(planFor(goal, scheme, symbols), {});
  return { ...measure(results, goal), symbols };
}

/** By exact analysis where that applies, and else by the whole simulation. */
export async function judge(goal: Goal, scheme: BlockEntry): Promise<Measures> {
  const results = isSimulated(goal) ? undefined : analyzePlan(planFor(goal, scheme)).results;
  const isExact = results && !Object.values(results).some((result) => 'unavailable' in (result as object));
  return isExact ? measure(results as SinkResults, goal) : simulate(goal, scheme);
}

/** What a short simulation shows, if it leaves no doubt. Through hardware, rare peaks put every pass in doubt. */
export async function glance(goal: Goal, scheme: BlockEntry): Promise<Measures | undefined> {
  const { link, target, testSymbols } = goal;
  const symbols = Math.max(GLANCE_SYMBOLS, Math.ceil(GLANCE_SAMPLES / link.fftSize));
  const isWorthIt = isSimulated(goal)
    ? 2 * symbols < testSymbols
    : link.carriers.length * link.cpPattern.length > FEW_PULSES;
  if (!isWorthIt) return undefined;
  const measures = await simulate(goal, scheme, symbols);
  const doubtDb = target.mask === undefined ? DOUBT_DB : MASK_DOUBT_DB;
  // One peak weighs more in a short run, but by no more than the run is shorter.
  const isClear = isSimulated(goal)
    ? worstMargin(measures) < -Math.max(doubtDb, 10 * Math.log10(testSymbols / symbols))
    : Math.abs(worstMargin(measures)) > doubtDb;
  return isClear ? measures : undefined;
}
