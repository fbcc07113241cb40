import type { Block, Chunk } from '@ncflow/core';
import { createRun, isSink, type SinkOutcome, sinkResult, VERSION } from '@ncflow/core/internal';
import { firstValueFrom, fromEvent, NEVER, type Observable, race, tap } from 'rxjs';
import { execute } from './execute.js';
import type { Flowgraph, FlowgraphOptions } from './flowgraph.js';
import { fuse } from './fuse/fuse.js';
import type { FlowgraphInput } from './input.js';
import { leadingSources } from './leading-sources.js';
import { type Plan, planFlowgraph } from './plan.js';
import { placed } from './problems.js';
import type { OwnBlocks, ResultsOf } from './result-types.js';
import type { Node } from './trace.js';

/** What every stored result opens with. */
export const resultHeader = { formatVersion: 1, version: VERSION } as const;

/** What `runFlowgraph` and `analyzeFlowgraph` give, and `results.json` holds. */
export interface RunResult<Results = Record<string, unknown>> {
  /** The version of this format. */
  readonly formatVersion: number;
  /** The release of ncflow that computed it. */
  readonly version: string;
  /** The flowgraph that ran, with settings applied and defaults filled in. */
  readonly flowgraph: Flowgraph;
  /** By sink id. */
  readonly results: Results;
}

export interface RunFlowgraphOptions extends FlowgraphOptions {
  /** `false` computes every sample, even those that no block looks at. The results differ only by rounding. */
  readonly fuse?: boolean;
  readonly signal?: AbortSignal;
  /** Called as symbols are sent, or samples if there is no link. `total` is absent when a source cannot know it. */
  readonly onProgress?: (progress: { readonly done: number; readonly total?: number }) => void;
}

async function conclude({ nodes }: Plan, outcomes: ReadonlyMap<string, SinkOutcome>): Promise<Record<string, unknown>> {
  const results = nodes.flatMap(({ id, definition, params }) => {
    const outcome = outcomes.get(id);
    return outcome && isSink(definition)
      ? [[id, sinkResult(definition, params, outcome.tally, outcome.stream, id) ?? null]]
      : [];
  });
  // Only now is it certain that no sink will fail.
  for (const { commit } of outcomes.values()) await commit();
  return Object.fromEntries(results);
}

export async function runPlan(plan: Plan, options: RunFlowgraphOptions): Promise<RunResult> {
  const { signal, onProgress } = options;
  const all = leadingSources(plan.nodes);
  // Samples count only where there are no symbols, and a source that never stops only where there is no other.
  const sources = [
    all.filter(({ stream, sampleCount }) => stream.link && sampleCount === undefined),
    all.filter(({ stream }) => !stream.isEndless),
    all,
  ].find(({ length }) => length > 0) as Node[];
  const size = sources.reduce(
    (sum, { symbolCount, sampleCount }) => sum + (symbolCount ?? sampleCount ?? Number.NaN),
    0,
  );
  const isCut = plan.nodes.some(({ isDone }) => isDone !== undefined);
  const total = Number.isFinite(size) && size > 0 && !isCut ? size : undefined;
  let done = 0;
  const count =
    ({ sampleCount }: Node) =>
    ({ stream, symbolCount, data }: Chunk): void => {
      done += stream.link && sampleCount === undefined ? symbolCount : data.length / 2;
      onProgress?.({ done, total });
    };
  const after = (chunks: Observable<Chunk>, node: Node): Observable<Chunk> =>
    sources.some(({ id }) => id === node.id) ? chunks.pipe(tap(count(node))) : chunks;
  const nodes = options.fuse === false ? plan.nodes : fuse(plan.nodes);
  const finished = execute(nodes, plan.link, createRun(plan.runOptions), (outcomes) => conclude(plan, outcomes), {
    after,
  });
  const aborted = (signal ? fromEvent(signal, 'abort') : NEVER).pipe(tap(() => signal?.throwIfAborted()));
  try {
    signal?.throwIfAborted();
    const results = (await firstValueFrom(race(finished, aborted))) as RunResult['results'];
    return { ...resultHeader, flowgraph: plan.flowgraph, results };
  } catch (error) {
    throw placed(error, plan.place);
  }
}

/** Checks a flowgraph, runs it, and gives each sink's result. */
export function runFlowgraph<const Input extends FlowgraphInput, Own extends Block, Results = ResultsOf<Input, Own>>(
  input: Input,
  options?: RunFlowgraphOptions & OwnBlocks<Own>,
): Promise<RunResult<Results>>;
/** The same, with the type of the results stated. */
export function runFlowgraph<Results = Record<string, unknown>>(
  input: FlowgraphInput,
  options?: RunFlowgraphOptions,
): Promise<RunResult<Results>>;
export async function runFlowgraph(input: FlowgraphInput, options: RunFlowgraphOptions = {}): Promise<RunResult> {
  return runPlan(planFlowgraph(input, options), options);
}
