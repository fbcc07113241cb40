import type { Link, Stream } from '@ncflow/core';
import {
  checkInput,
  createKernel,
  createRun,
  type Definition,
  type FileUse,
  isSink,
  isSource,
  openContext,
  outputStream,
  type Params,
  type RunOptions,
  sourceStream,
  type Transition,
} from '@ncflow/core/internal';
import { quote } from '@ncflow/validation';
import { Subscription } from 'rxjs';
import type { Problems } from './problems.js';
import { type Edge, flowOrder } from './wiring.js';

/** One block of a checked flowgraph. */
export interface Node {
  readonly id: string;
  readonly definition: Definition;
  readonly params: Params;
  /** The parameters as a flowgraph holds them: reading these gives `params`. */
  readonly written: Params;
  /** The id that feeds each connected port. */
  readonly inputs: Readonly<Record<string, string>>;
  /** Which block of its type it is, in the order of flow. */
  readonly ordinal: number;
  /** What it gives, or for a sink what it takes. */
  readonly stream: Stream;
  /** For a source, how many symbols it will send, if it knows. */
  readonly symbolCount?: number;
  /** The same in samples, for a source that has no link. */
  readonly sampleCount?: number;
  /** For a sink, the samples that it needs in one piece. */
  readonly span?: number;
  /** For a processor, its real multiplications a symbol, if it states them. */
  readonly operations?: number;
  /** For a smoother that is a few thin matrices, those. */
  readonly transition?: Transition;
  /** It passes its input on as it is. */
  readonly isIdle?: boolean;
  /** What errors call it, if not by its id. */
  readonly name?: string;
}

export type Entry = Pick<Node, 'definition' | 'params' | 'written'>;

/** Starts each kernel, and so lets it refuse its input or parameters, without sending it anything. */
export function traceStreams(
  entries: ReadonlyMap<string, Entry>,
  edges: readonly Edge[],
  link: Link | undefined,
  options: RunOptions,
  problems: Problems,
): { nodes: Node[]; files: FileUse[] } {
  const run = createRun(options);
  const lifetime = new Subscription();
  const nodes = new Map<string, Node>();

  function trace(id: string, feeds: readonly Edge[]): Node {
    const entry = entries.get(id) as Entry;
    const { definition, params } = entry;
    const streams: Record<string, Stream> = {};
    if (isSource(definition)) streams.in = sourceStream(definition, link, run);
    else {
      for (const { from, port } of feeds) {
        streams[port] = (nodes.get(from) as Node).stream;
        checkInput(definition, port, streams[port], quote(from));
      }
    }
    const ordinal = [...nodes.values()].filter((node) => node.definition.type === definition.type).length;
    const context = openContext(definition, streams, { id, ordinal }, lifetime);
    const kernel = createKernel(definition, params, context) as Pick<
      Node,
      'symbolCount' | 'sampleCount' | 'span' | 'operations' | 'transition' | 'isIdle'
    > & {
      stream?: Partial<Stream>;
    };
    const stream = isSink(definition) ? streams.in : outputStream(definition, streams.in, kernel.stream);
    const inputs = Object.fromEntries(feeds.map(({ port, from }) => [port, from]));
    const { symbolCount, sampleCount, span, operations, transition, isIdle } = kernel;
    if (operations !== undefined && !(Number.isFinite(operations) && operations >= 0)) {
      context.refuse(`its kernel's "operations" must be a count of multiplications, not ${quote(operations)}.`);
    }
    return { ...entry, id, inputs, ordinal, stream, symbolCount, sampleCount, span, operations, transition, isIdle };
  }

  for (const id of flowOrder(edges)) {
    const feeds = edges.filter(({ to }) => to === id);
    const node = feeds.every(({ from }) => nodes.has(from)) && problems.attempt(() => trace(id, feeds), id);
    if (node) nodes.set(id, node);
  }
  const files = [...run.files];
  lifetime.unsubscribe();
  problems.stopIfAny();
  return { nodes: [...nodes.values()], files };
}
