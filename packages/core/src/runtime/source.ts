import type { Link } from '@ncflow/link';
import { locate } from '@ncflow/validation';
import { Observable, type Subscriber } from 'rxjs';
import type { Params, SourceDefinition } from '../block/definition.js';
import type { Chunk } from '../stream/chunk.js';
import { originOf } from '../stream/origin.js';
import { outputStream } from '../stream/output-stream.js';
import { createStamper } from '../stream/stamp.js';
import { createPool, freshArrays } from './buffers.js';
import { createKernel, openContext, sourceStream, type Wiring } from './context.js';
import type { Run } from './run.js';

/** About 16,000 samples: enough to hide the cost of a chunk, and few enough to stay in the processor's cache. */
export const symbolsPerChunk = (link: Link, run?: Run): number =>
  Math.min(64, Math.ceil(run?.hasOnlyPoints ? 2 ** 12 / link.carriers.length : 2 ** 14 / link.fftSize));

export interface Opening {
  readonly link?: Link;
  readonly run: Run;
}

export function runSource(
  definition: SourceDefinition,
  params: Params,
  start: () => Opening,
  wiring: Wiring = {},
): Observable<Chunk> {
  async function pump(subscriber: Subscriber<Chunk>): Promise<void> {
    const { link, run } = start();
    const pool = definition.isBuiltIn ? createPool(subscriber) : freshArrays;
    const context = openContext(definition, { in: sourceStream(definition, link, run) }, wiring, subscriber, pool);
    const kernel = createKernel(definition, params, context);
    const stream = outputStream(definition, context.stream, kernel);
    const { pacer } = originOf(stream);
    const stamp = createStamper(stream, 0, false);
    let isEmpty = true;
    // Nothing is sent before the first await, so every branch of a fan-out has subscribed by then.
    for await (const batch of kernel.batches()) {
      if (subscriber.closed) return;
      const chunk = stamp(batch);
      subscriber.next(chunk);
      pool.reclaim(chunk);
      isEmpty = false;
      await pacer.ready();
      if (subscriber.closed) return;
      if (run.isCutShort) break;
    }
    // Blocks learn their stream from their first chunk, so even an empty source sends one.
    if (isEmpty) subscriber.next(stamp({ data: context.allocate(stream.kind, 0), symbolCount: 0 }));
    subscriber.complete();
  }
  return new Observable((subscriber) => {
    pump(subscriber).catch((error) => subscriber.error(locate(error, wiring.id ?? definition.type)));
  });
}
