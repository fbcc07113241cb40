/** The block that shapes the spectrum, and swapping it for another that may belong elsewhere in the chain. */
import { inputPorts, schemeOf } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import type { JsonSchema } from '@ncflow/validation';
import { type Listing, listingOf } from './catalogue.js';
import { connect, disconnect, retyped, setBlock, type Wire } from './edits.js';
import type { Survey } from './survey.js';
import { labelOf } from './words.js';

const isScheme = (listing?: Listing): boolean => !!listing && !!schemeOf(listing.definition);

/** The type and display name of each scheme, from plain OFDM on. */
export function schemeNames({ catalogue }: Survey): Map<string, string> {
  const declared = catalogue.listings.flatMap(({ definition }) => {
    const scheme = schemeOf(definition);
    return scheme ? { type: definition.type, name: scheme.name, rank: scheme.rank ?? Number.MAX_VALUE } : [];
  });
  const named = declared.sort((a, b) => a.rank - b.rank).map(({ type, name }) => [type, name] as const);
  return new Map([['bypass', 'Plain OFDM'], ...named]);
}

/** A block that declares no scheme goes by its type. */
export const schemeName = (view: Survey, type: string): string =>
  schemeNames(view).get(listingOf(view.catalogue, type).definition.type) ?? type;

/** The parameter that holds a scheme, in a block such as the transmitter. */
export const schemeParameter = (listing?: Listing): string | undefined =>
  Object.entries(listing?.schema.properties ?? {}).find(([, schema]) => (schema as JsonSchema).isScheme)?.[0];

/** Such a parameter may give the type alone. */
export function asEntry(scheme: unknown): BlockEntry {
  const entry = scheme instanceof Object ? (scheme as BlockEntry) : { type: scheme };
  return { ...entry, type: String(entry.type ?? 'bypass') };
}

const typeOf = ({ listings }: Survey, id: string): string | undefined => listings.get(id)?.definition.type;

/** The bypass blocks that hold a scheme's place, after cp-insert or before ifft. */
function emptyPlaces(view: Survey): string[] {
  const after = view.edges.filter(({ from }) => typeOf(view, from) === 'cp-insert').map(({ to }) => to);
  const before = view.edges.filter(({ to }) => typeOf(view, to) === 'ifft').map(({ from }) => from);
  return [...after, ...before].filter((id) => typeOf(view, id) === 'bypass');
}

export const schemeIn = (view: Survey): string | undefined =>
  [...view.listings].find(([, listing]) => isScheme(listing) || schemeParameter(listing))?.[0] ?? emptyPlaces(view)[0];

/** What the charts call the flowgraph's scheme. */
export function describeScheme({ blocks }: Flowgraph, view: Survey): string {
  const id = schemeIn(view) ?? '';
  const parameter = schemeParameter(view.listings.get(id));
  const entry = asEntry(parameter ? blocks[id][parameter] : blocks[id]);
  return [schemeName(view, entry.type), ...describeSettings(entry)].join(', ');
}

export const holdsScheme = (view: Survey, id: string): boolean =>
  isScheme(view.listings.get(id)) || emptyPlaces(view).includes(id);

function nearest(view: Survey, id: string, type: string, way: 'from' | 'to'): string | undefined {
  if (typeOf(view, id) === type) return id;
  const steps = view.edges.filter((edge) => edge[way === 'to' ? 'from' : 'to'] === id);
  return steps.map((edge) => nearest(view, edge[way], type, way)).find(Boolean);
}

const rewire = (flowgraph: Flowgraph, cut: readonly Wire[], made: readonly Wire[]): Flowgraph =>
  made.reduce(connect, disconnect(flowgraph, cut));

/** Gives the block that has the scheme afterwards: an empty place of the right kind is filled, or else the block moves. */
export function swapScheme(
  flowgraph: Flowgraph,
  view: Survey,
  id: string,
  type: string,
): { flowgraph: Flowgraph; id: string } {
  const listing = listingOf(view.catalogue, type);
  const { kinds } = inputPorts(listing.definition)[0];
  const fits = (place: string): boolean => kinds.includes(view.streams.get(place)?.kind ?? kinds[0]);
  const swapped = setBlock(flowgraph, id, retyped(flowgraph.blocks[id], listing));
  if (fits(id)) return { flowgraph: swapped, id };
  const place = emptyPlaces(view).find(fits);
  if (place)
    return {
      flowgraph: { ...swapped, blocks: { ...swapped.blocks, [id]: { type: 'bypass' }, [place]: swapped.blocks[id] } },
      id: place,
    };

  const isLast = kinds.includes('samples');
  const nextType = kinds.includes('symbols') ? 'cp-insert' : 'ifft';
  const next = nearest(view, id, nextType, 'from') ?? nearest(view, id, nextType, 'to');
  const anchor = isLast ? nearest(view, id, 'cp-insert', 'to') : view.edges.find(({ to }) => to === next)?.from;
  const feed = view.edges.find(({ to }) => to === id);
  if (anchor === undefined || !feed) return { flowgraph: swapped, id };
  const outputs = view.edges.filter(({ from }) => from === id);
  const followers = view.edges.filter(({ from, to }) => from === anchor && (isLast || to === next));
  const made = [
    ...outputs.map((wire) => ({ ...wire, from: feed.from })),
    { from: anchor, to: id, port: 'in' },
    ...followers.map((wire) => ({ ...wire, from: id })),
  ];
  return { flowgraph: rewire(swapped, [feed, ...outputs, ...followers], made), id };
}

const SYMBOLS = new Map(Object.entries({ order: 'N', length: 'L' }));

/** A block's settings in few words, such as `N = 4` and `window hann`. */
export const describeSettings = ({ type: _, ...params }: BlockEntry): string[] =>
  Object.entries(params).map(([name, value]) => {
    const { words, unit } = labelOf(name);
    if (value instanceof Object || value === true) return words;
    if (value === 'full') return `full ${words}`;
    return SYMBOLS.has(name) ? `${SYMBOLS.get(name)} = ${value}` : [words, value, unit].join(' ').trim();
  });
