import type { Problem, Stream } from '@ncflow/core';
import { checkInput, inputPorts, isSink, isSource, outputStream } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { checkLooseEnds, type Edge, flowOrder, Problems, readEdges } from '@ncflow/flowgraph/internal';
import { quote } from '@ncflow/validation';
import { type Catalogue, catalogueFor, type Listing, listingOf } from './catalogue.js';

/** How a flowgraph is wired, by the command line's own checks. Unlike those, it goes on past a fault. */
export interface Survey {
  readonly catalogue: Catalogue;
  readonly listings: ReadonlyMap<string, Listing>;
  readonly edges: readonly Edge[];
  /** What each block gives, where that is known. */
  readonly streams: ReadonlyMap<string, Stream>;
  /** Connections that cannot be. */
  readonly faults: readonly Problem[];
  /** Connections that are yet to be made. */
  readonly looseEnds: readonly Problem[];
}

/** What might come into a port with nothing known before it. */
const anything = {
  sampleRateHz: 1,
  tags: ['bits', 'points', 'ifftPoints', 'response', 'estimate'],
} as unknown as Stream;

function traceKinds(listings: Survey['listings'], edges: readonly Edge[], problems: Problems): Map<string, Stream> {
  const streams = new Map<string, Stream>();
  for (const id of new Set([...flowOrder(edges), ...listings.keys()])) {
    const { definition, needs } = listings.get(id) as Listing;
    let input = isSource(definition) ? { ...anything, tags: [] } : anything;
    for (const { from, port } of edges.filter(({ to }) => to === id)) {
      const stream = streams.get(from);
      if (!stream || isSource(definition)) continue;
      problems.attempt(() => checkInput(definition, port, stream, quote(from)), id);
      if (port === 'in') input = stream;
    }
    const output = isSink(definition) || needs === 'a plugin' ? undefined : outputStream(definition, input);
    // Which tags the parts of a block supply is left to the run's own check.
    if (output?.kind) streams.set(id, definition.parts ? { ...output, tags: anything.tags } : output);
  }
  return streams;
}

export function survey(flowgraph: Flowgraph): Survey {
  const catalogue = catalogueFor(flowgraph.definitions);
  const listings = new Map(Object.entries(flowgraph.blocks).map(([id, { type }]) => [id, listingOf(catalogue, type)]));
  const definitions = new Map([...listings].map(([id, { definition }]) => [id, definition]));
  const [faults, loose] = [new Problems(), new Problems()];
  const edges = readEdges(flowgraph, definitions, faults);
  const streams = traceKinds(listings, edges, faults);
  checkLooseEnds(edges, definitions, loose);
  const looseEnds = loose.found.filter(({ block = '' }) => listings.get(block)?.needs !== 'a plugin');
  return { catalogue, listings, edges, streams, faults: faults.found, looseEnds };
}

/** A fault that an edit would bring in. */
export const newFault = (before: Survey, after: Survey): Problem | undefined =>
  after.faults.find(({ message }) => !before.faults.some((known) => known.message === message));

/** The part that can run here and leads to these sinks, or to any. Blocks that are still loose are left out. */
export function runnablePart(
  flowgraph: Flowgraph,
  { catalogue, listings, edges }: Survey,
  sinks?: readonly string[],
): Flowgraph | undefined {
  const order = flowOrder(edges);
  const fed = new Set<string>();
  for (const id of order) {
    const { definition, needs } = listings.get(id) as Listing;
    const feeds = edges.filter(({ to }) => to === id);
    const isWhole = inputPorts(definition).every(
      ({ name, optional }) => optional || feeds.some(({ port }) => port === name),
    );
    if (!needs && isWhole && feeds.every(({ from }) => fed.has(from))) fed.add(id);
  }
  const kept = new Set<string>();
  for (const id of order.toReversed()) {
    const isWanted = isSink((listings.get(id) as Listing).definition) && (sinks?.includes(id) ?? true);
    if (fed.has(id) && (isWanted || edges.some(({ from, to }) => from === id && kept.has(to)))) kept.add(id);
  }
  if (kept.size === 0) return undefined;
  const blocks = Object.fromEntries(Object.entries(flowgraph.blocks).filter(([id]) => kept.has(id)));
  const connections = edges.filter(({ to }) => kept.has(to)).map(({ from, to, port }) => [from, `${to}.${port}`]);
  const definitions = catalogue.faults.length === 0 ? flowgraph.definitions : undefined;
  return { seed: flowgraph.seed, link: flowgraph.link, definitions, blocks, connections };
}
