import { type Command, withProgress } from '@ncflow/command';
import { sinkOf } from '@ncflow/core/internal';
import { planFlowgraph, resultHeader, runPlan } from '@ncflow/flowgraph/internal';
import { loadFlowgraph } from '@ncflow/io/internal';
import { lastValueFrom, type Observable } from 'rxjs';
import { type FlowgraphFlags, flowgraphCommand, flowgraphOptions, requireFlowgraph, withReport } from '../options.js';
import { guardStandardOutput } from '../output.js';
import { checkDestination, findingsOf, present } from '../present.js';

interface RunFlags extends FlowgraphFlags {
  readonly out?: string;
}

/** A pipe ends in one sink's result, in several by name, or in whatever the user's own operators make. */
async function resultsOf(pipe: Observable<unknown>): Promise<Record<string, unknown>> {
  const last = await lastValueFrom(pipe, { defaultValue: null });
  const isNamed = last instanceof Object && Object.values(last).some(sinkOf);
  return isNamed ? { ...last } : { [sinkOf(last)?.type ?? 'result']: last };
}

async function run(file: string, flags: RunFlags): Promise<void> {
  guardStandardOutput(flags);
  const options = flowgraphOptions(flags);
  const loaded = await loadFlowgraph(file, flags.plugin);
  if ('pipe' in loaded && !flags.set && flags.seed === undefined) {
    const destination = { ...flags, file, files: loaded.files };
    checkDestination(destination);
    return present(findingsOf({ ...resultHeader, results: await resultsOf(loaded.pipe) }), destination);
  }
  const plan = planFlowgraph(requireFlowgraph(loaded, file), options);
  guardStandardOutput(flags, plan.files);
  const destination = { ...flags, file, files: plan.files };
  checkDestination(destination, plan.nodes);
  await present(findingsOf(await withProgress('Running', (onProgress) => runPlan(plan, { onProgress }))), destination);
}

export const runFileCommand: Command = withReport(
  flowgraphCommand('run', 'Run a flowgraph and show what its sinks measured.'),
).action(run);
