import type { Block, Problem } from '@ncflow/core';
import { createRun, isSink, type SinkOutcome } from '@ncflow/core/internal';
import { memoize } from '@ncflow/dsp';
import type { Flowgraph } from '@ncflow/flowgraph';
import { execute, type Node, planFlowgraph } from '@ncflow/flowgraph/internal';
import { checkRequiredCode } from '@ncflow/io/internal';
import { locate, refuse } from '@ncflow/validation';
import { firstValueFrom, identity } from 'rxjs';
import { between } from './between.js';
import type { Outcome, Task } from './executor.js';
import { toPlainJson } from './plain-json.js';
import { scheduleOf, symbolAt } from './schedule.js';
import { routeOf } from './shared-graph.js';

/** Every tally goes through JSON, so that it is the same from a thread, a queue or a journal. */
function tallyToJson(tally: unknown, sink: string): string {
  return toPlainJson(tally, (what) => {
    throw locate(
      `its tally holds ${what}, which cannot be stored. Keep to finite numbers, text, lists and objects.`,
      sink,
    );
  });
}

export interface TrialSetup {
  /** The folder that paths start from. */
  readonly directory?: string;
  /** The tasks come from another machine, and so may name no files. */
  readonly isRemote?: boolean;
}

export function createTrialRunner(
  blocks: readonly Block[],
  { directory, isRemote }: TrialSetup,
): (task: Task) => Promise<Outcome> {
  const prepare = memoize((flowgraph: Flowgraph, isFused: boolean) => {
    // Whoever planned the sweep has heard these warnings.
    const plan = planFlowgraph({ flowgraph, blocks, directory }, { onWarning: () => undefined });
    if (isRemote && plan.files.length > 0) refuse('a worker opens no files, and this flowgraph names one.');
    const schedule = scheduleOf(plan);
    return { link: plan.link, schedule, nodes: routeOf(plan, schedule.isElastic, isFused) };
  }, 10_000);

  return async ({ trial, symbols, flowgraphs, isFused = false, isAsFirstReleased }) => {
    const points = flowgraphs.map((flowgraph) => prepare(flowgraph, isFused));
    const { link, schedule } = points[0];
    const { margin, stretch, link: clock } = schedule;
    const sent = Math.ceil(stretch * (symbols + 2 * margin));
    const resize = (node: Node): Node =>
      clock && node.symbolCount !== undefined
        ? {
            ...node,
            params: { ...node.params, symbols: symbolAt(node.stream.link ?? clock, sent, clock) },
          }
        : node;
    const nodes = [...new Map(points.flatMap((point) => point.nodes.map((node) => [node.id, node] as const))).values()];
    const warnings = new Map<string, Problem>();
    const onWarning = (warning: Problem): unknown => warnings.set(JSON.stringify(warning), warning);

    const conclude = async (outcomes: ReadonlyMap<string, SinkOutcome>): Promise<Outcome> => {
      checkRequiredCode();
      const field = ({ id, name = id }: Node): string =>
        `${JSON.stringify(name)}:${tallyToJson(outcomes.get(id)?.tally, name)}`;
      const tallies = points.map(
        (point) => `{${point.nodes.filter(({ definition }) => isSink(definition)).map(field)}}`,
      );
      return { tallies, warnings: [...warnings.values()] };
    };
    const run = createRun({
      seed: flowgraphs[0].seed,
      trial,
      isResized: schedule.isElastic,
      isAsFirstReleased,
      directory,
      onWarning,
    });
    const beforeSink = clock ? between(margin, margin + symbols, clock) : identity;
    return firstValueFrom(execute(nodes.map(resize), link, run, conclude, { beforeSink }));
  };
}
