/** Joins blocks into Observables. Pipes, flowgraphs and analysis all run through it. */
import { type Observable, share } from 'rxjs';
import { type Definition, isSink, isSource, type Params } from '../block/definition.js';
import type { Chunk } from '../stream/chunk.js';
import { forked } from './buffers.js';
import { runProcessor } from './processor.js';
import { runSink, type SinkOutcome } from './sink.js';
import { type Opening, runSource } from './source.js';

export interface WiredBlock {
  readonly id: string;
  readonly definition: Definition;
  readonly params: Params;
  /** The id that feeds each connected port. */
  readonly inputs: Readonly<Record<string, string>>;
  /** Which block of its type it is, in the order of flow. In a pipe, blocks count themselves off. */
  readonly ordinal?: number;
  /** What errors call it, if not by its id. */
  readonly name?: string;
  /** The name of the scheme that it is a part of, if that is a block made of blocks. */
  readonly partOf?: string;
}

export interface Surround<B extends WiredBlock> {
  /** Streams that come from elsewhere, by the ids that stand for them. */
  readonly given?: Readonly<Record<string, Observable<Chunk>>>;
  /** What each source starts from. */
  open?(source: B): Opening;
  /** Stands between a block and all that it feeds. */
  after?(chunks: Observable<Chunk>, block: B): Observable<Chunk>;
  /** Stands before each port of a sink. */
  beforeSink?(chunks: Observable<Chunk>, sink: B): Observable<Chunk>;
}

/** Each block must come after those that feed it. Gives the streams and the sinks' outcomes by id. */
export function wire<B extends WiredBlock>(
  blocks: readonly B[],
  { given = {}, open, after = (chunks) => chunks, beforeSink = (chunks) => chunks }: Surround<B>,
): { outputs: Map<string, Observable<Chunk>>; sinks: Map<string, Observable<SinkOutcome>> } {
  const taken = blocks.flatMap(({ inputs }) => Object.values(inputs));
  const outputs = new Map(Object.entries(given));
  const sinks = new Map<string, Observable<SinkOutcome>>();
  for (const block of blocks) {
    const { id, name = id, definition, params, ordinal } = block;
    const wiring = { id: name, ordinal };
    const feeds = Object.entries(block.inputs).map(([port, from]) => {
      const chunks = outputs.get(from) as Observable<Chunk>;
      return [port, isSink(definition) ? beforeSink(chunks, block) : chunks];
    });
    if (isSink(definition)) sinks.set(id, runSink(definition, params, Object.fromEntries(feeds), wiring));
    else {
      const chunks = isSource(definition)
        ? runSource(definition, params, () => open?.(block) as Opening, wiring)
        : runProcessor(definition, params, Object.fromEntries(feeds), wiring);
      const output = after(chunks, block);
      outputs.set(id, taken.indexOf(id) < taken.lastIndexOf(id) ? output.pipe(forked, share()) : output);
    }
  }
  return { outputs, sinks };
}
