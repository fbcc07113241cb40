import { setImmediate } from 'node:timers/promises';
import type { Flowgraph } from '@ncflow/flowgraph';
import type { Executor } from '../executor.js';
import type { Point } from '../point.js';
import type { Resumption } from './recognize.js';

/**
 * An executor that answers from the journal where it can, and journals the rest. A resumed sweep thus goes through
 * the very steps of an unbroken one.
 */
export function journaled(executor: Executor, { journal, points, keys }: Resumption): Executor {
  const byFlowgraph = new Map(points.map((point) => [point.plan.flowgraph, point]));
  let isClosed = false;
  return {
    get capacity(): number {
      return executor.capacity;
    },
    async run({ trial, symbols, flowgraphs }) {
      const pointOf = (flowgraph: Flowgraph): Point => byFlowgraph.get(flowgraph) as Point;
      const known = flowgraphs.map((flowgraph) =>
        [...(keys.get(pointOf(flowgraph)) ?? [])].map((key) => journal.find(key, trial, symbols)).find(Boolean),
      );
      const missing = flowgraphs.filter((_, i) => known[i] === undefined);
      // A long replay must still let signals in.
      if (missing.length === 0) return setImmediate({ tallies: known as string[], warnings: [] });
      const { tallies, warnings } = await executor.run({ trial, symbols, flowgraphs: missing });
      if (!isClosed)
        journal.add(
          trial,
          symbols,
          missing.map((flowgraph, i) => [pointOf(flowgraph).key, tallies[i]]),
        );
      const fresh = tallies.values();
      return { tallies: known.map((tally) => tally ?? (fresh.next().value as string)), warnings };
    },
    close() {
      isClosed = true;
      return executor.close();
    },
  };
}

/** After an upgrade, runs one trial of each point again. A journal carries over only if all come out the same. */
export async function checkRelease(
  executor: Executor,
  { journal, keys }: Resumption,
  signal?: AbortSignal,
): Promise<void> {
  const { release } = journal.sweep;
  const other = journal.earlier.find((sweep) => sweep.release !== release)?.release;
  const interrupted = new Promise<undefined>((resolve) =>
    signal?.addEventListener('abort', () => resolve(undefined), { once: true }),
  );
  for (const [point, known] of keys) {
    for (const key of known) {
      const witness = journal.witnessOf(key);
      if (!witness || signal?.aborted || (other === undefined && key === point.key)) continue;
      const outcome = await Promise.race([
        executor.run({ trial: witness.trial, symbols: witness.symbols, flowgraphs: [point.plan.flowgraph] }),
        interrupted,
      ]);
      if (
        outcome &&
        JSON.stringify(JSON.parse(outcome.tallies[0])) !== journal.find(key, witness.trial, witness.symbols)
      ) {
        journal.reject(
          `it was written by release ${other ?? release}, whose numbers differ from those of this one (${release}, on Node ${process.versions.node}). Another version of Node can be the cause`,
        );
      }
    }
  }
}
