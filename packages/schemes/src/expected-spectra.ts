/** Welch's estimates with no luck in them: what they converge on, for the schemes that have an exact form. */
import type { FlowgraphOptions } from '@ncflow/flowgraph';
import { analyzePlan, planFlowgraph } from '@ncflow/flowgraph/internal';
import type { PsdResult } from '@ncflow/sinks';

/** By the id of each `psd-sink`. One that has no exact form is left out, to be simulated. */
export function expectedSpectra(
  flowgraph: Parameters<typeof planFlowgraph>[0],
  options?: FlowgraphOptions,
): Record<string, PsdResult> {
  const plan = planFlowgraph(flowgraph, options);
  const quiet = { ...plan, runOptions: { ...plan.runOptions, onWarning: undefined } };
  const results = Object.entries(analyzePlan(quiet, { asWelch: true }).results as Record<string, PsdResult>);
  return Object.fromEntries(results.filter(([, result]) => 'densityDb' in result));
}
