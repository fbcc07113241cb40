import { chartsOf, createLink, type Problem } from '@ncflow/core';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { analyzePlan, type Plan, planFlowgraph, resultHeader } from '@ncflow/flowgraph/internal';
import type { Section, Table } from '@ncflow/report/internal';
import { describeValue } from '@ncflow/report/internal';
import { runSweep } from '@ncflow/sweep';
import { limitsSchema } from '@ncflow/sweep/internal';
import { parseParams } from '@ncflow/validation';
import type { DesignOptions } from '../options.js';
import { type LeftOut, studyOf } from '../study.js';
import {
  flowgraphFor,
  type Goal,
  type Measures,
  measure,
  type SinkResults,
  targetSchema,
  withBlockFading,
} from './goal.js';
import { type Candidate, meets, search } from './search.js';

/** How far simulation may fall short of a target that analysis meets: its own scatter, and its window's blur. */
const [LEAKAGE_SCATTER_DB, EVM_SCATTER_DB] = [0.5, 0.2];

export interface DesignResult {
  readonly formatVersion: number;
  readonly version: string;
  readonly target: Goal['target'];
  /** Whether the first candidate meets the target, in analysis and in simulation. */
  readonly met: boolean;
  /** The first candidate in its link. Absent if analysis finds none that meets the target. */
  readonly flowgraph?: Flowgraph;
  readonly simulated?: Measures;
  readonly candidates: readonly Candidate[];
  /** The schemes of which no setting could be judged, if there are any. */
  readonly leftOut?: readonly LeftOut[];
}

export interface Design {
  readonly result: DesignResult;
  /** That of the first candidate. */
  readonly plan: Plan;
  readonly verdict: string;
  readonly table: Table;
  sections(): Section[];
}

function verdictOf({ met, simulated, candidates }: DesignResult, isChannelExact: boolean): string {
  const [best] = candidates;
  const name = best.scheme.type === 'bypass' ? 'plain OFDM' : describeValue(best.scheme);
  if (met)
    return `The cheapest that meets the target is ${name}, at ${best.operations} multiplications a symbol. Simulation confirms it.`;
  if (simulated && !isChannelExact && (simulated.evmMarginDb ?? 0) < -EVM_SCATTER_DB)
    return `${name} would meet the target, but with the channel's Doppler or fractional delays its EVM is ${simulated.evmPercent.toPrecision(3)}%.`;
  if (simulated)
    return `Analysis says that ${name} meets the target, but simulation does not confirm it. Ask for a little more margin.`;
  const misses = Object.entries({ 'the spectrum': best.leakageMarginDb, 'the EVM limit': best.evmMarginDb ?? 0 })
    .filter(([, margin]) => margin < 0)
    .map(([what, margin]) => `${what} by ${(-margin).toFixed(1)} dB`);
  return `None of the ${candidates.length} settings tried meets the target. The closest is ${name}, which misses ${misses.join(' and ')}.`;
}

/** The best setting of each scheme, and the winner as simulated. */
export function designTable({ candidates, simulated, target }: DesignResult): Table {
  const row = (
    label: string,
    measures: Measures,
    operations: number | null,
    verdict: boolean,
  ): Table['rows'][number] => [
    label,
    ...[measures.aclrDb, measures.maskMarginDb].filter((figure) => figure !== undefined),
    measures.evmPercent < 1e-9 ? 0 : measures.evmPercent,
    operations,
    verdict ? 'yes' : 'no',
  ];
  const leaders = candidates.filter(
    ({ scheme }, i) => candidates.findIndex((other) => other.scheme.type === scheme.type) === i,
  );
  const rows = leaders.map((each) => row(describeValue(each.scheme), each, each.operations, meets(each)));
  if (simulated) rows.splice(1, 0, row('  the same, simulated', simulated, null, isConfirmed(simulated)));
  const spectral = [
    ...(target.aclrDb === undefined ? [] : ['ACLR (dB)']),
    ...(target.mask === undefined ? [] : ['Mask margin (dB)']),
  ];
  return { columns: ['Scheme', ...spectral, 'EVM (%)', 'Multiplications', 'Meets it'], rows };
}

const isConfirmed = ({ leakageMarginDb, evmMarginDb = 0 }: Measures): boolean =>
  leakageMarginDb >= -LEAKAGE_SCATTER_DB && evmMarginDb >= -EVM_SCATTER_DB;

/** Finds by exact analysis the cheapest scheme that meets a target, and confirms it by simulation. */
export async function design(options: DesignOptions): Promise<Design> {
  const target = parseParams(targetSchema, options.target ?? {});
  const { workers, advance, seed } = options;
  parseParams(limitsSchema, { workers });
  const goal = { ...studyOf(options), link: createLink(options.link), target, advance, seed };
  const { onWarning, track } = goal;
  const planFor = (each: Goal, scheme: BlockEntry, warn: (warning: Problem) => void = () => undefined): Plan =>
    planFlowgraph(flowgraphFor(each, scheme), { onWarning: warn });
  // The search may see a simpler channel, and the real one must be refused before it.
  planFor(goal, { type: 'bypass' });
  const searched = withBlockFading(goal);
  if (searched !== goal)
    onWarning({ message: "only the winner's simulated EVM includes the channel's Doppler and fractional delays." });
  const { candidates, leftOut } = await track('Searching', (onProgress) => search(searched, onProgress));
  for (const { label, reason } of leftOut) onWarning({ message: `left out ${label}: ${reason}` });
  const plan = planFor(goal, candidates[0].scheme, onWarning);
  const { flowgraph } = plan;
  const sweep = meets(candidates[0])
    ? await runSweep<SinkResults>(goal.withOwnBlocks(flowgraph), { workers, onWarning: () => undefined })
    : undefined;
  const measured = sweep?.points[0].results;
  const simulated = measured && measure(measured, target);
  const result = {
    ...resultHeader,
    target,
    met: !!simulated && isConfirmed(simulated),
    ...(simulated && { flowgraph, simulated }),
    candidates,
    ...(leftOut.length > 0 && { leftOut }),
  };
  const verdict = verdictOf(result, searched === goal);

  function sections(): Section[] {
    const [chart] = chartsOf(analyzePlan(planFor(searched, candidates[0].scheme)).results.psd);
    const [exact, ...mask] = chart.series;
    const welch = measured ? [{ ...chartsOf(measured.psd)[0].series[0], label: 'Simulated' }] : [];
    const series = [{ ...exact, label: 'Exact' }, ...welch, ...mask];
    return [{ name: 'psd', text: verdict, chart: { ...chart, title: describeValue(candidates[0].scheme), series } }];
  }
  return { result, plan, verdict, table: designTable(result), sections };
}
