import { chartsOf } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { analyzePlan, type Plan, planFlowgraph, resultHeader, runPlan } from '@ncflow/flowgraph/internal';
import { type Section, schemeLabel, type Table } from '@ncflow/report/internal';
import { runSweep } from '@ncflow/sweep';
import { limitsSchema } from '@ncflow/sweep/internal';
import { parseParams, refuse } from '@ncflow/validation';
import { checkSought, eased, type Found, findEach, findSchema, findTogether } from '../judge/find.js';
import {
  flowgraphFor,
  type Goal,
  isSimulated,
  measure,
  meets,
  type SinkResults,
  targetSchema,
  withBlockFading,
} from '../judge/goal.js';
import { planFor } from '../judge/judge.js';
import { describeGaps } from '../judge/standard.js';
import type { DesignOptions, Sought } from '../options.js';
import { describeHardware, studyOf } from '../study.js';
import { designTable, verdictOf } from './explain.js';
import type { DesignResult } from './result.js';
import { type Candidate, leadersOf, search } from './search.js';

/** How far simulation may fall short of a target that analysis meets: its own scatter, and its window's blur. */
const [LEAKAGE_SCATTER_DB, EVM_SCATTER_DB] = [0.5, 0.2];
/** What confirms an exact result: so many symbols, or on a wide link so many points. */
const [MOST_SYMBOLS, LEAST_SYMBOLS, POINTS] = [20_000, 2000, 5.12e6];

export interface Design {
  readonly result: DesignResult;
  /** That of the first candidate. */
  readonly plan: Plan;
  readonly verdict: string;
  readonly table: Table;
  sections(): Promise<Section[]>;
}

function goalOf(options: DesignOptions): Goal {
  const target = parseParams(targetSchema, options.target ?? {});
  const { workers, advance, seed, bands = {} } = options;
  parseParams(limitsSchema, { workers });
  const question = { bands: target.aclrDb === undefined ? undefined : bands, mask: target.mask };
  const goal = { ...studyOf(options, question), target, advance, seed };
  if (target.aclrDb === undefined && target.mask === undefined && !goal.link.standard)
    refuse('give an ACLR or a mask to meet, or a standard.');
  if (goal.link.standard && target.evmPercent === undefined && (options.channel || advance !== undefined))
    goal.onWarning({
      message: "a standard's test has no channel, and its own timing. To judge yours too, give an EVM limit.",
    });
  // The search may see a simpler channel, and the real one must be refused before it.
  planFor(goal, { type: 'bypass' });
  return goal;
}

/** Finds what is sought for each scheme's best setting. The winner is the first that passes with all of it at once. */
async function seek(
  goal: Goal,
  all: readonly Candidate[],
  sought: readonly Sought[],
): Promise<{ candidates: Candidate[]; winning?: { goal: Goal; found: Found } }> {
  const leaders = leadersOf(all);
  const candidates = [...all];
  await goal.track('Finding the limits', async (onProgress) => {
    for (const [i, leader] of leaders.entries()) {
      candidates[all.indexOf(leader)] = { ...leader, found: await findEach(goal, leader.scheme, sought) };
      onProgress?.({ done: i + 1, total: leaders.length });
    }
  });
  for (const leader of leadersOf(candidates)) {
    const winning = await findTogether(goal, leader.scheme, sought, leader.found as Found);
    if (winning) return { candidates: [leader, ...candidates.filter((other) => other !== leader)], winning };
  }
  return { candidates };
}

async function bestWithoutHardware(goal: Goal): Promise<Candidate | undefined> {
  if (Object.keys(goal.hardware).length === 0) return undefined;
  const ideal = withBlockFading({ ...goal, hardware: {} });
  const { candidates } = await goal.track('Without the hardware', (onProgress) => search(ideal, false, onProgress));
  return candidates.find(meets);
}

async function spectrumSection(goal: Goal, scheme: BlockEntry, measured?: SinkResults): Promise<Section> {
  const bare = { ...goal, target: { mask: goal.target.mask }, channel: { type: 'bypass' } };
  const plan = planFlowgraph(flowgraphFor(bare, scheme, goal.testSymbols, true), { onWarning: () => undefined });
  const [exact] = isSimulated(goal) ? [] : chartsOf(analyzePlan(plan).results.psd);
  const results = measured ?? (exact ? {} : ((await runPlan(plan, {})).results as SinkResults));
  const [simulated] = chartsOf(results.test ?? results.psd);
  const title = schemeLabel(scheme, goal.registry);
  if (!exact) {
    const [curve, ...mask] = simulated.series;
    return { name: 'psd', chart: { ...simulated, series: [{ ...curve, label: title }, ...mask] }, listed: simulated };
  }
  const [curve, ...mask] = exact.series;
  const welch = simulated ? [{ ...simulated.series[0], label: 'Simulated' }] : [];
  const listed = { ...exact, series: [{ ...curve, label: 'Exact' }, ...welch, ...mask] };
  // In the picture the scheme has its colour, and theory lies over it as a thin line.
  const theory = welch.map(() => ({ ...curve, label: 'Exact', style: 'reference' as const }));
  const series = [{ ...(welch[0] ?? curve), label: title }, ...theory, ...mask];
  return { name: 'psd', chart: { ...exact, series }, listed };
}

/** Finds the cheapest scheme that meets a target through the hardware, and confirms it by simulation. */
export async function design(options: DesignOptions): Promise<Design> {
  const given = goalOf(options);
  const { find: sought } = parseParams(findSchema, options);
  checkSought(given, sought);
  const open = eased(given, sought);
  const searched = withBlockFading(open);
  const { onWarning, track, target } = given;
  if (searched !== open)
    onWarning({ message: "only the winner's simulated EVM includes the channel's Doppler and fractional delays." });
  const { leftOut, tooDear, ...tried } = await track('Searching', (onProgress) =>
    search(searched, sought.length > 0, onProgress),
  );
  for (const { label, reason } of leftOut) onWarning({ message: `left out ${label}: ${reason}` });
  const { candidates, winning } =
    sought.length > 0 ? await seek(open, tried.candidates, sought) : { ...tried, winning: undefined };
  const [{ scheme }] = candidates;
  const goal = winning?.goal ?? open;
  const hasWinner = !!winning || meets(candidates[0]);

  const usual = Math.max(LEAST_SYMBOLS, Math.min(MOST_SYMBOLS, Math.round(POINTS / goal.link.carriers.length)));
  const symbols = isSimulated(goal) ? goal.testSymbols : (options.symbols ?? usual);
  const plan = planFlowgraph(flowgraphFor(goal, scheme, symbols, true), { onWarning });
  const { flowgraph } = plan;
  // A sweep draws other bits, and so other peaks, than the run that the user will make of the flowgraph.
  const run = async (): Promise<SinkResults> =>
    isSimulated(goal)
      ? (await runPlan(plan, {})).results
      : (
          await runSweep<SinkResults>(goal.withOwnBlocks(flowgraph), {
            workers: options.workers,
            onWarning: () => undefined,
          })
        ).points[0].results;
  const measured = hasWinner ? await run() : undefined;
  const simulated = measured && { ...measure(measured, goal), symbols };
  const [leakageHolds, evmHolds] = [
    (simulated?.leakageMarginDb ?? 0) >= -LEAKAGE_SCATTER_DB,
    (simulated?.evmMarginDb ?? 0) >= -EVM_SCATTER_DB,
  ];
  const withoutHardware = hasWinner ? undefined : await bestWithoutHardware(goal);
  const result = {
    ...resultHeader,
    target,
    ...(Object.keys(goal.hardware).length > 0 && { hardware: goal.hardware }),
    met: !!simulated && (isSimulated(goal) ? meets(simulated) : leakageHolds && evmHolds),
    ...(simulated && { flowgraph, simulated }),
    ...(winning && { found: winning.found }),
    candidates,
    ...(tooDear.length > 0 && { tooDear }),
    ...(withoutHardware && { withoutHardware }),
    ...(leftOut.length > 0 && { leftOut }),
  };
  const verdict = [
    verdictOf(result, searched !== open && !evmHolds, goal.registry),
    ...describeHardware(result.hardware),
    ...(open === given
      ? []
      : [
          'Only the simulated row is measured at the limits that were found. The other rows give each limit, but are measured with ample back-off and bits, so that their figures are those of the scheme.',
        ]),
    ...describeGaps(candidates[0].test),
  ].join('\n');
  const sections = async (): Promise<Section[]> => [await spectrumSection(goal, scheme, measured)];
  return { result, plan, verdict, table: designTable(result, goal.registry), sections };
}
