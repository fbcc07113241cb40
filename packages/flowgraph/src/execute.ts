import type { Link } from '@ncflow/core';
import { type Run, type SinkOutcome, type Surround, wire } from '@ncflow/core/internal';
import { combineLatest, concatMap, type Observable, take } from 'rxjs';
import type { Node } from './trace.js';

/**
 * Wires the nodes into Observables. When every sink has had all its input, `conclude` gets their outcomes by id.
 * Output that it does not commit is discarded.
 */
export function execute<Result>(
  nodes: readonly Node[],
  link: Link | undefined,
  run: Run,
  conclude: (outcomes: ReadonlyMap<string, SinkOutcome>) => Promise<Result>,
  hooks: Pick<Surround<Node>, 'after' | 'beforeSink'> = {},
): Observable<Result> {
  run.hasOnlyPoints = nodes.every(({ stream: { kind } }) => kind !== 'samples' && kind !== 'symbols');
  const { sinks } = wire(nodes, { ...hooks, open: (source) => ({ link: source.link ?? link, run }) });
  const ids = [...sinks.keys()];
  return combineLatest([...sinks.values()]).pipe(
    concatMap((outcomes) => conclude(new Map(outcomes.map((outcome, i) => [ids[i], outcome])))),
    take(1),
  );
}
