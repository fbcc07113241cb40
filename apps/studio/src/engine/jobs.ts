import { chartsOf, InputError, type Problem } from '@ncflow/core';
import { isSource, nextTask, sinkOf } from '@ncflow/core/internal';
import { analyzeFlowgraph, type Flowgraph, type RunResult, runFlowgraph } from '@ncflow/flowgraph';
import { leadingSources, type Node, type Plan, planFlowgraph, runPlan } from '@ncflow/flowgraph/internal';
import type { BerResult } from '@ncflow/sinks';
import { settledIn } from '../model/settled.js';
import { pluginBlocks as blocks } from '../plugins/load.js';
import type { Job, Reading, Update } from './messages.js';

type Report = (update: Update) => void;

/** A first look takes a few milliseconds, and each later one is this much longer. */
const [FIRST_SAMPLES, GROWTH] = [2 ** 16, 8];
const NOISE_LEVELS_DB = [0, 5, 10, 15, 20, 25, 30, 35, 40];
const [CURVE_SYMBOLS, ENOUGH_WIDTH] = [[100, 800, 6400], 0.25];
const onWarning = (): void => undefined;

function readingsOf({ results }: RunResult): Reading[] {
  return Object.entries(results).flatMap(([id, result]) => {
    const figures = Object.fromEntries(
      Object.entries(result as object).filter(([, value]) => typeof value === 'number'),
    );
    return Object.keys(figures).length > 0
      ? { id, type: sinkOf(result)?.type ?? 'ber-sink', figures, charts: chartsOf(result) }
      : [];
  });
}

const symbolSeconds = ({ stream: { link } }: Node): number =>
  link ? link.sampleCount(0, link.cpPattern.length) / link.cpPattern.length / link.sampleRateHz : 1;

/** Settings that make the leading source send so many symbols at most, and others that take `symbols` for as long. */
function sending({ nodes, flowgraph }: Plan, symbols: number): Record<string, number> {
  const seconds = symbols * symbolSeconds(leadingSources(nodes)[0]);
  const sources = nodes.filter(
    ({ id, definition, params }) => isSource(definition) && 'symbols' in params && id in flowgraph.blocks,
  );
  const countFor = (source: Node): number => Math.ceil(seconds / symbolSeconds(source) - 1e-6);
  return Object.fromEntries(
    sources.map((source) => [`${source.id}.symbols`, Math.min(countFor(source), source.symbolCount ?? symbols)]),
  );
}

/** Runs ever more of the flowgraph. The last run is all of it, and so gives exactly what `ncflow run` gives. */
async function simulate(flowgraph: Flowgraph, report: Report, signal: AbortSignal): Promise<void> {
  const warnings: Problem[] = [];
  const plan = planFlowgraph(flowgraph, { blocks, onWarning: (warning) => warnings.push(warning) });
  const total = Math.max(...leadingSources(plan.nodes).map(({ symbolCount = 0 }) => symbolCount));
  report({ warnings, settled: settledIn(plan) });
  for (let symbols = Math.ceil(FIRST_SAMPLES / (plan.link?.fftSize ?? 1)); 2 * symbols < total; symbols *= GROWTH) {
    try {
      const result = await runFlowgraph(flowgraph, { set: sending(plan, symbols), signal, blocks, onWarning });
      report({ readings: readingsOf(result), symbols, progress: symbols / total });
    } catch (error) {
      // A sink may need more than a short run gives it.
      if (!(error instanceof InputError)) throw error;
    }
  }
  report({ readings: readingsOf(await runPlan(plan, { signal })), symbols: total, progress: 1, warnings });
}

/** Every point briefly, and then again for longer until its interval is narrow. */
async function fillCurve(
  { flowgraph, sink, key }: NonNullable<Extract<Job, { kind: 'analyze' }>['curve']>,
  report: Report,
  signal: AbortSignal,
): Promise<void> {
  const plan = planFlowgraph(flowgraph, { blocks, onWarning });
  const points: BerResult[] = [];
  for (const symbols of CURVE_SYMBOLS) {
    for (const [i, level] of NOISE_LEVELS_DB.entries()) {
      if (points[i] && points[i].interval[1] - points[i].interval[0] < ENOUGH_WIDTH * points[i].ber) continue;
      const set = { ...sending(plan, symbols), [key]: level };
      points[i] = (
        await runFlowgraph<Record<string, BerResult>>(flowgraph, { set, signal, blocks, onWarning })
      ).results[sink];
      const [y, intervals] = [points.map(({ ber }) => ber), points.map(({ interval }) => interval)];
      report({
        curve: { label: 'Simulated', x: NOISE_LEVELS_DB.slice(0, points.length), y, intervals, style: 'points' },
      });
      await nextTask();
    }
  }
}

export async function perform(job: Job, report: Report, signal: AbortSignal): Promise<void> {
  if (job.kind === 'simulate') return simulate(job.flowgraph, report, signal);
  const readings: Reading[] = [];
  for (const part of job.parts) {
    readings.push(...readingsOf(analyzeFlowgraph(part, { blocks, onWarning })));
    report({ readings });
    await nextTask();
    signal.throwIfAborted();
  }
  if (job.curve) await fillCurve(job.curve, report, signal);
}
