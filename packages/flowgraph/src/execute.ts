import type { Chunk, Link } from '@ncflow/core';
import { isSink, isSource, type Run, runProcessor, runSink, runSource, type SinkOutcome } from '@ncflow/core/internal';
import { combineLatest, concatMap, type MonoTypeOperatorFunction, type Observable, share, take } from 'rxjs';
import type { Node } from './trace.js';

export interface Hooks {
  readonly afterSource?: MonoTypeOperatorFunction<Chunk>;
  readonly beforeSink?: MonoTypeOperatorFunction<Chunk>;
}

/**
 * Wires the nodes into Observables. When every sink has had all its input, `conclude` gets their outcomes by id.
 * Output that it does not commit is discarded.
 */
export function execute<Result>(
  nodes: readonly Node[],
  link: Link | undefined,
  run: Run,
  conclude: (outcomes: ReadonlyMap<string, SinkOutcome>) => Promise<Result>,
  { afterSource = (chunks) => chunks, beforeSink = (chunks) => chunks }: Hooks = {},
): Observable<Result> {
  const takers = new Map(nodes.map(({ id }) => [id, [] as Node[]]));
  for (const node of nodes) for (const from of Object.values(node.inputs)) takers.get(from)?.push(node);

  const outputs = new Map<string, Observable<Chunk>>();
  const sinks = new Map<string, Observable<SinkOutcome>>();
  for (const node of nodes) {
    const { id, name = id, definition, params, ordinal } = node;
    const next = takers.get(id) ?? [];
    const wiring = { id: name, ordinal };
    const feeds = Object.entries(node.inputs).map(([port, from]) => {
      const chunks = outputs.get(from) as Observable<Chunk>;
      return [port, isSink(definition) ? beforeSink(chunks) : chunks];
    });
    const inputs = Object.fromEntries(feeds);
    if (isSink(definition)) sinks.set(id, runSink(definition, params, inputs, wiring));
    else {
      const output = isSource(definition)
        ? afterSource(runSource(definition, params, () => ({ link, run }), wiring))
        : runProcessor(definition, params, inputs, wiring);
      outputs.set(id, next.length > 1 ? output.pipe(share()) : output);
    }
  }
  const ids = [...sinks.keys()];
  return combineLatest([...sinks.values()]).pipe(
    concatMap((outcomes) => conclude(new Map(outcomes.map((outcome, i) => [ids[i], outcome])))),
    take(1),
  );
}
