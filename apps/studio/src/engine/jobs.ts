import { InputError, type Problem } from '@ncflow/core';
import { isSource, nextTask } from '@ncflow/core/internal';
import { analyzeFlowgraph, type Flowgraph, runFlowgraph } from '@ncflow/flowgraph';
import { leadingSources, type Node, type Plan, planFlowgraph, runPlan } from '@ncflow/flowgraph/internal';
import type { BerResult } from '@ncflow/sinks';
import { settledIn } from '../model/settled.js';
import { pluginBlocks as blocks } from '../plugins/load.js';
import { errorCurves } from './error-curve.js';
import type { Job, Reading, Update } from './messages.js';
import { readingsOf } from './readings.js';

type Report = (update: Update) => void;

/** A first look takes a few milliseconds, and each later one is this much longer. */
const [FIRST_SAMPLES, GROWTH] = [2 ** 16, 8];
const onWarning = (): void => undefined;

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
      report({ readings: readingsOf(result, plan.nodes), symbols, progress: symbols / total });
    } catch (error) {
      // A sink may need more than a short run gives it.
      if (!(error instanceof InputError)) throw error;
    }
  }
  report({ readings: readingsOf(await runPlan(plan, { signal }), plan.nodes), symbols: total, progress: 1, warnings });
}

async function fillCurve(
  { flowgraph, sink, key }: NonNullable<Extract<Job, { kind: 'analyze' }>['curve']>,
  report: Report,
  signal: AbortSignal,
): Promise<void> {
  const plan = planFlowgraph(flowgraph, { blocks, onWarning });
  async function count(levelDb: number, symbols: number): Promise<BerResult> {
    const set = { ...sending(plan, symbols), [key]: levelDb };
    const { results } = await runFlowgraph<Record<string, BerResult>>(flowgraph, { set, signal, blocks, onWarning });
    return results[sink];
  }
  for await (const curve of errorCurves(count)) {
    report({ curve });
    await nextTask();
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
