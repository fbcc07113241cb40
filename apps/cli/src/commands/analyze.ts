import { type Command, checkDestination, present } from '@ncflow/command';
import { analyzePlan, planFlowgraph } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { outcomeOfRun, outline } from '../findings.js';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph, withReport } from '../options.js';

async function analyze(file: string, flags: FlowgraphFlags & { readonly out?: string }): Promise<void> {
  const plan = planFlowgraph(requireFlowgraph(await loadFlowgraph(file, flags.plugin), file), flowgraphOptions(flags));
  const destination = { ...flags, files: plan.files };
  checkDestination(destination, outline(plan.nodes));
  await present(outcomeOfRun(file, analyzePlan(plan), plan.nodes), destination);
}

export const analyzeCommand: Command = withReport(
  flowgraphCommand('analyze', "Compute a flowgraph's results exactly, without simulation."),
).action(analyze);
