import { locate } from '@ncflow/validation';
import { Observable, type Subscription } from 'rxjs';
import type { BlockContext, Params, ProcessorDefinition, SinkDefinition } from '../block/definition.js';
import { checkInput } from '../block/ports.js';
import type { Batch, Chunk } from '../stream/chunk.js';
import { createStamper } from '../stream/stamp.js';
import { type Aligned, align, type Inputs } from './align.js';
import { createPool, freshArrays, keep, type Pool } from './buffers.js';
import { createKernel, openContext, outputStream, type Wiring } from './context.js';

/** Checks a block's first chunks against its ports, and gives the context to start its kernel with. */
export function admit(
  definition: ProcessorDefinition | SinkDefinition,
  first: Aligned,
  wiring: Wiring,
  lifetime: Subscription,
  pool?: Pool,
): BlockContext {
  for (const [port, chunk] of Object.entries(first)) {
    if (!chunk?.stream)
      throw new Error('its input is not a chunk. An operator before it must pass { ...chunk, data }.');
    checkInput(definition, port, chunk.stream);
  }
  const streams = Object.entries(first).map(([port, { stream }]) => [port, stream]);
  return openContext(definition, Object.fromEntries(streams), wiring, lifetime, pool);
}

function refuseAsync(work: Promise<unknown>): never {
  // Its own failure would come later, and crash the program.
  work.catch(() => undefined);
  throw new Error('it returned a promise, and only sources and sinks may be async. Remove `async` from its kernel.');
}

export function runProcessor(
  definition: ProcessorDefinition,
  params: Params,
  inputs: Inputs,
  wiring: Wiring = {},
): Observable<Chunk> {
  const id = wiring.id ?? definition.type;
  return new Observable((subscriber) => {
    let running: ReturnType<typeof start> | undefined;

    function start(first: Aligned): { process(chunks: Aligned): void; flush(): void } {
      const { isBuiltIn = false } = definition;
      const pool = isBuiltIn ? createPool(subscriber) : freshArrays;
      const context = admit(definition, first, wiring, subscriber, pool);
      const kernel = createKernel(definition, params, context);
      const stream = outputStream(definition, context.stream, kernel.stream);
      const stamp = createStamper(stream, first.in.firstSymbol, isBuiltIn);
      let sentUpTo = 0;
      function emit(emitted: Batch | readonly Batch[] | undefined): void {
        if (emitted instanceof Promise) refuseAsync(emitted);
        else if (Array.isArray(emitted)) emitted.forEach(emit);
        else if (emitted) {
          const chunk = stamp(emitted as Batch);
          sentUpTo = chunk.firstSymbol + chunk.symbolCount;
          subscriber.next(chunk);
          pool.reclaim(chunk);
        }
      }
      return {
        process(chunks) {
          emit(kernel.process(chunks.in, chunks));
          if (!isBuiltIn || sentUpTo < chunks.in.firstSymbol + chunks.in.symbolCount) keep(chunks.in);
        },
        flush: () => emit(kernel.flush?.()),
      };
    }

    const guarded =
      <Value>(work: (value: Value) => void) =>
      (value: Value): void => {
        try {
          if (!subscriber.closed) work(value);
        } catch (error) {
          subscriber.error(locate(error, id));
        }
      };

    return align(inputs, id).subscribe({
      next: guarded((chunks: Aligned) => {
        running ??= start(chunks);
        running.process(chunks);
      }),
      error: (error) => subscriber.error(error),
      complete: guarded<void>(() => {
        running?.flush();
        subscriber.complete();
      }),
    });
  });
}
