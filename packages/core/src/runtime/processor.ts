import { locate } from '@ncflow/validation';
import { Observable, type Subscription } from 'rxjs';
import type { BlockContext, Params, ProcessorDefinition, Samples, SinkDefinition } from '../block/definition.js';
import { checkInput } from '../block/ports.js';
import type { Batch, Chunk } from '../stream/chunk.js';
import { outputStream } from '../stream/output-stream.js';
import { createStamper } from '../stream/stamp.js';
import { type Aligned, align, type Inputs } from './align.js';
import { createPool, freshArrays, type Pool, release } from './buffers.js';
import { createKernel, openContext, type Wiring } from './context.js';
import { createFramer, type Framer } from './framer.js';
import { HeldChunks } from './held-chunks.js';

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

/** The chunks as this block may have them. */
export const handTo = ({ isBuiltIn }: ProcessorDefinition | SinkDefinition, chunks: Aligned): Aligned =>
  isBuiltIn ? chunks : Object.fromEntries(Object.entries(chunks).map(([port, chunk]) => [port, release(chunk)]));

const NO_SAMPLES: Samples = { data: new Float64Array() };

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

    function start(first: Aligned): { process(chunks: Aligned): void; finish(): void } {
      const { isBuiltIn = false } = definition;
      const pool = isBuiltIn ? createPool(subscriber) : freshArrays;
      const context = admit(definition, first, wiring, subscriber, pool);
      const kernel = createKernel(definition, params, context);
      const stream = outputStream(definition, context.stream, kernel);
      const stamp = createStamper(stream, first.in.firstSymbol, isBuiltIn, definition.drops);
      const held = new HeldChunks();
      let framer: Framer | undefined;
      let sentUpTo: number | undefined;

      function send(batch: Batch): void {
        const chunk = stamp(batch);
        sentUpTo = chunk.firstSymbol + chunk.symbolCount;
        subscriber.next(chunk);
        pool.reclaim(chunk);
      }

      function emit(emitted: Batch | readonly Batch[] | Samples | undefined, input?: Chunk): void {
        if (emitted instanceof Promise) refuseAsync(emitted);
        const isBare = stream.kind === 'samples' && emitted && 'data' in emitted && emitted.symbolCount === undefined;
        if (isBare) framer ??= createFramer(stream, pool.allocate);
        if (isBare || (framer && !emitted)) framer?.frame((emitted as Samples) ?? NO_SAMPLES, input).forEach(send);
        else if (Array.isArray(emitted)) emitted.flat().filter(Boolean).forEach(send);
        else if (emitted) send(emitted as Batch);
        if (isBare) pool.reclaim({ data: emitted.data, tags: {} });
      }

      function finish(): void {
        emit(kernel.flush?.());
        held.letGo(Number.POSITIVE_INFINITY);
        // Blocks learn their stream from their first chunk.
        if (sentUpTo === undefined && (framer || kernel.isDone))
          send({ data: pool.allocate(stream.kind, 0), symbolCount: 0 });
        subscriber.complete();
      }

      return {
        process(given) {
          const chunks = handTo(definition, given);
          const input = chunks.in;
          emit(kernel.process(input, chunks), input);
          const end = input.firstSymbol + input.symbolCount;
          held.letGo(sentUpTo ?? 0);
          if (stream.link && (sentUpTo ?? 0) < end) held.hold(Object.values(chunks), end);
          if (kernel.isDone) finish();
        },
        finish,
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
      complete: guarded<void>(() => (running ? running.finish() : subscriber.complete())),
    });
  });
}
