import { type Command, checkDestination, guardStandardOutput, present, withProgress } from '@ncflow/command';
import { sinkOf } from '@ncflow/core/internal';
import { planFlowgraph, resultHeader, runPlan } from '@ncflow/flowgraph/internal';
import { loadFlowgraph, STANDARD_OUTPUT } from '@ncflow/io/internal';
import { lastValueFrom, type Observable } from 'rxjs';
import { outcomeOfRun, outline } from '../findings.js';
import {
  type FlowgraphFlags,
  flowgraphCommand,
  flowgraphOptions,
  requireFlowgraph,
  withFusing,
  withReport,
} from '../options.js';

interface RunFlags extends FlowgraphFlags {
  readonly out?: string;
  readonly fuse: boolean;
}

/** A pipe ends in one sink's result, in several by name, or in whatever the user's own operators make. */
async function resultsOf(pipe: Observable<unknown>): Promise<Record<string, unknown>> {
  const last = await lastValueFrom(pipe, { defaultValue: null });
  const isNamed = last instanceof Object && Object.values(last).some(sinkOf);
  return isNamed ? { ...last } : { [sinkOf(last)?.type ?? 'result']: last };
}

async function run(file: string, flags: RunFlags): Promise<void> {
  const options = flowgraphOptions(flags);
  const loaded = await loadFlowgraph(file, flags.plugin);
  if ('pipe' in loaded && !flags.set && flags.seed === undefined) {
    const destination = { ...flags, files: loaded.files };
    checkDestination(destination, outline());
    return present(outcomeOfRun(file, { ...resultHeader, results: await resultsOf(loaded.pipe) }), destination);
  }
  const plan = planFlowgraph(requireFlowgraph(loaded, file), options);
  if (plan.files.some(({ path }) => path === STANDARD_OUTPUT)) guardStandardOutput();
  const destination = { ...flags, files: plan.files };
  checkDestination(destination, outline(plan.nodes));
  const result = await withProgress('Running', (onProgress) => runPlan(plan, { onProgress, fuse: flags.fuse }));
  await present(outcomeOfRun(file, result, plan.nodes), destination);
}

export const runFileCommand: Command = withReport(
  withFusing(flowgraphCommand('run', 'Run a flowgraph and show what its sinks measured.')),
).action(run);
