import { inBlock, locate, refuse } from '@ncflow/validation';
import { Observable } from 'rxjs';
import type { Chart } from '../block/chart.js';
import type { Params, SideInputs, SinkDefinition, SinkKernel } from '../block/definition.js';
import type { Kind, Stream } from '../stream/chunk.js';
import { originOf } from '../stream/origin.js';
import { type Aligned, align, type Inputs } from './align.js';
import { keep } from './buffers.js';
import { createKernel, type Wiring } from './context.js';
import { admit, handTo } from './processor.js';

/** A sink that has seen all its input. Unless `commit` is called while still subscribed, its output is discarded. */
export interface SinkOutcome {
  readonly tally: unknown;
  readonly stream: Stream;
  commit(): Promise<void>;
}

/** Emits once, and stays open until unsubscribed, so that the caller can wait for other sinks before it commits. */
export function runSink(
  definition: SinkDefinition,
  params: Params,
  inputs: Inputs,
  wiring: Wiring = {},
): Observable<SinkOutcome> {
  const id = wiring.id ?? definition.type;
  return new Observable((subscriber) => {
    let kernel: SinkKernel<Kind, unknown, SideInputs> | undefined;
    let stream: Stream;
    let isCommitted = false;
    /** The end of the work that a slow kernel has yet to do. */
    let backlog: Promise<unknown> | undefined;
    const fail = (error: unknown): void => subscriber.error(locate(error, id));

    function consume(given: Aligned): void {
      if (!kernel) {
        const context = admit(definition, given, wiring, subscriber);
        kernel = createKernel(definition, params, context);
        stream = context.stream;
      }
      const chunks = handTo(definition, given);
      const process = (): unknown => (subscriber.closed ? undefined : kernel?.process(chunks.in, chunks));
      const work = backlog ? backlog.then(process) : process();
      if (work instanceof Promise) Object.values(chunks).forEach(keep);
      if (!(work instanceof Promise)) return;
      backlog = work.catch(fail);
      for (const chunk of Object.values(chunks)) originOf(chunk.stream).pacer.hold(backlog);
    }

    async function commit(): Promise<void> {
      try {
        await kernel?.commit?.();
        isCommitted = true;
      } catch (error) {
        throw locate(error, id);
      }
    }

    async function finish(): Promise<void> {
      await backlog;
      if (subscriber.closed) return;
      if (!kernel) refuse('nothing reached it.');
      subscriber.next({ tally: await kernel.flush(), stream, commit });
    }

    subscriber.add(() => isCommitted || kernel?.discard?.());
    return align(inputs, id).subscribe({
      next(chunks) {
        try {
          if (!subscriber.closed) consume(chunks);
        } catch (error) {
          fail(error);
        }
      },
      error: (error) => subscriber.error(error),
      complete: () => finish().catch(fail),
    });
  });
}

const makers = new WeakMap<object, SinkDefinition>();

export function sinkResult(
  definition: SinkDefinition,
  params: Params,
  tally: unknown,
  stream: Stream,
  id: string,
): unknown {
  return madeBy(
    definition,
    inBlock(id, () => (definition.result ? definition.result(tally, params, stream) : tally)),
  );
}

/** Notes which sink gave a result, so that it can be drawn. */
export function madeBy(definition: SinkDefinition, result: unknown): unknown {
  if (result instanceof Object) makers.set(result, definition);
  return result;
}

/** The sink that gave this result, if one did. */
export const sinkOf = (result: unknown): SinkDefinition | undefined => makers.get(result as object);

/** The charts of a sink's result, whether it came from a flowgraph or from a pipe. */
export function chartsOf(result: unknown): readonly Chart[] {
  const definition = makers.get(result as object);
  return definition ? inBlock(definition.type, () => definition.charts?.(result) ?? []) : [];
}
