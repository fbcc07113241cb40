import type { Command } from '@ncflow/command';
import { analyzePlan, planFlowgraph } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph, withReport } from '../options.js';
import { guardStandardOutput } from '../output.js';
import { checkDestination, findingsOf, present } from '../present.js';

async function analyze(file: string, flags: FlowgraphFlags & { readonly out?: string }): Promise<void> {
  guardStandardOutput(flags);
  const plan = planFlowgraph(requireFlowgraph(await loadFlowgraph(file, flags.plugin), file), flowgraphOptions(flags));
  const destination = { ...flags, file, files: plan.files };
  checkDestination(destination, plan.nodes);
  await present(findingsOf(analyzePlan(plan)), destination);
}

export const analyzeCommand: Command = withReport(
  flowgraphCommand('analyze', "Compute a flowgraph's results exactly, without simulation."),
).action(analyze);
