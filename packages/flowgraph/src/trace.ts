import type { Link, Stream, Transition } from '@ncflow/core';
import {
  checkInput,
  createKernel,
  createRun,
  type FileUse,
  isSink,
  isSource,
  openContext,
  outputStream,
  type Params,
  type Role,
  type RunOptions,
  type Step,
  schemeOf,
  sourceStream,
  type WiredBlock,
} from '@ncflow/core/internal';
import { inBlock, quote, refuse } from '@ncflow/validation';
import { Subscription } from 'rxjs';
import { type Entry, type Find, readEntry } from './entry.js';
import type { Problems } from './problems.js';
import { type Edge, flowOrder } from './wiring.js';

/** One block of a checked flowgraph. */
export interface Node extends Entry, WiredBlock {
  /** The type and parameters of the blocks that it is inside. They may decide what a user's block does. */
  readonly owners?: readonly unknown[];
  /** What it gives, or for a sink what it takes. */
  readonly stream: Stream;
  /** What it made of the parameters whose defaults depend on the stream. */
  readonly settled?: Params;
  /** For a source, how many symbols it will send, if it knows. */
  readonly symbolCount?: number;
  /** The same in samples, for a source that sends no symbols. */
  readonly sampleCount?: number;
  /** For a sink, the samples that it needs in one piece. */
  readonly span?: number;
  /** For a processor, its real multiplications a symbol, if it states them. */
  readonly operations?: number;
  /** For a smoother that is a few thin matrices, those. */
  readonly transition?: Transition;
  readonly role?: Role;
  /** It passes its input on as it is. */
  readonly isIdle?: boolean;
  /** A block that may end its stream has this. */
  readonly isDone?: boolean;
}

const [MAX_NODES, MAX_DEPTH] = [4096, 16];

/** What feeds a port: a node, and what the user calls it. */
interface Feed {
  readonly node: Node;
  readonly name: string;
}
type Feeds = Readonly<Record<string, Feed>>;

/** Starts each kernel, and so lets it refuse its input or parameters, without sending it anything. */
export function traceStreams(
  entries: ReadonlyMap<string, Entry>,
  edges: readonly Edge[],
  link: Link | undefined,
  options: RunOptions,
  find: Find,
  problems: Problems,
): { nodes: Node[]; files: FileUse[] } {
  const run = createRun(options);
  const lifetime = new Subscription();
  const nodes = new Map<string, Node>();

  function start(id: string, entry: Entry, feeds: Feeds, owners: readonly unknown[]): Node {
    const { definition, params } = entry;
    const streams = Object.fromEntries(Object.entries(feeds).map(([port, { node }]) => [port, node.stream]));
    if (isSource(definition)) streams.in = sourceStream(definition, entry.link ?? link, run);
    const ordinal = [...nodes.values()].filter((node) => node.definition.type === definition.type).length;
    const context = openContext(definition, streams, { id, ordinal }, lifetime);
    const kernel = createKernel(definition, params, context) as Pick<
      Node,
      'symbolCount' | 'sampleCount' | 'span' | 'operations' | 'transition' | 'role' | 'isIdle' | 'isDone'
    > & {
      stream?: Partial<Stream>;
      process?: never;
    };
    const stream = isSink(definition) ? streams.in : outputStream(definition, streams.in, kernel);
    if (isSink(definition) && stream.isEndless)
      refuse('its input never ends. Put a head block before it, or give the source a length.');
    const inputs = Object.fromEntries(Object.entries(feeds).map(([port, { node }]) => [port, node.id]));
    const { symbolCount, sampleCount, span, operations, transition, role, isIdle, isDone } = kernel;
    if (operations !== undefined && !(Number.isFinite(operations) && operations >= 0)) {
      context.refuse(`its kernel's "operations" must be a count of multiplications, not ${quote(operations)}.`);
    }
    return {
      ...entry,
      ...(owners.length > 0 && !definition.isBuiltIn && { owners }),
      id,
      inputs,
      ordinal,
      stream,
      settled: context.settled,
      symbolCount,
      sampleCount,
      span,
      operations,
      transition,
      role: definition.isBuiltIn || (role && 'process' in role && role.process === kernel.process) ? role : undefined,
      isIdle,
      isDone,
    };
  }

  /** Gives the node whose output is the block's. */
  function trace(id: string, entry: Entry, feeds: Feeds, owners: readonly unknown[] = [], partOf?: string): Node {
    const { definition, params, written } = entry;
    if (nodes.size >= MAX_NODES || owners.length > MAX_DEPTH)
      refuse(`blocks may lie ${MAX_DEPTH} deep in one another, and come to ${MAX_NODES} in all.`);
    if (!isSource(definition))
      for (const [port, { node, name }] of Object.entries(feeds))
        checkInput(definition, port, node.stream, quote(name));
    if (!definition.parts) return nodes.set(id, { ...start(id, entry, feeds, owners), partOf }).get(id) as Node;

    const ownLink = entry.link ?? feeds.in?.node.stream.link ?? link;
    const { steps, output } = definition.parts(params, find, Object.keys(feeds), ownLink);
    const inner = new Map(Object.entries(feeds));
    const sinks = steps.filter(({ block }) => isSink(block.definition));
    const linkOf = (step: Step): Link | undefined => {
      const found = isSource(step.block.definition) ? (step.link ?? ownLink) : undefined;
      return found === link ? undefined : found;
    };
    for (const step of steps) {
      const name = sinks.length === 1 && step === sinks[0] ? id : `${id}.${step.id}`;
      const fed = Object.fromEntries(
        Object.entries(step.inputs).map(([port, from]) => [port, inner.get(from) as Feed]),
      );
      const node = inBlock(name, () =>
        trace(
          name,
          readEntry({ ...step, link: linkOf(step) }),
          fed,
          [...owners, [definition.type, written]],
          partOf ?? schemeOf(definition)?.name,
        ),
      );
      inner.set(step.id, { node, name });
    }
    const { node } = inner.get(output ?? sinks[0].id) as Feed;
    if (output && definition.output !== 'same' && node.stream.kind !== definition.output)
      refuse(`its output is ${definition.output}, but its blocks give ${node.stream.kind}.`);
    return node;
  }

  const traced = new Map<string, Node>();
  for (const id of flowOrder(edges)) {
    const feeds = edges
      .filter(({ to }) => to === id)
      .map(({ port, from }) => [port, { node: traced.get(from), name: from }] as const);
    if (!feeds.every(([, { node }]) => node)) continue;
    const node = problems.attempt(() => trace(id, entries.get(id) as Entry, Object.fromEntries(feeds) as Feeds), id);
    if (node) traced.set(id, node);
  }
  const files = [...run.files];
  lifetime.unsubscribe();
  problems.stopIfAny();
  return { nodes: [...nodes.values()], files };
}
