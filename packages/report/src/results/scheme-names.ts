/** The one name of each scheme, as a reader sees it. */
import { type Definition, schemeOf, type WiredBlock } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';

export const PLAIN = 'Plain OFDM';

/** Blocks by type, as a registry has them. */
export type Known = ReadonlyMap<string, { readonly definition: Definition }>;

/** A varied value in few words: a whole block as `rapp-amplifier backOffDb=9`. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!(value instanceof Object) || Array.isArray(value)) return JSON.stringify(value);
  return Object.entries(value)
    .map(([name, field]) => (name === 'type' ? field : `${name}=${describeValue(field)}`))
    .join(' ');
}

const SYMBOLS = new Map([
  ['order', 'N'],
  ['length', 'L'],
]);

const describeSetting = ([key, value]: [string, unknown]): string =>
  key === 'length' && value === 'full' ? 'full length' : `${SYMBOLS.get(key) ?? key} = ${describeValue(value)}`;

export const declaredName = (type: unknown, known: Known): string | undefined => {
  const block = known.get(type as string);
  return block && schemeOf(block.definition)?.name;
};

/** A scheme with the settings that it was given: `N-continuous smoother, N = 4, L = 144`. */
export function schemeLabel({ type, ...settings }: BlockEntry, known: Known): string {
  const name = type === 'bypass' ? PLAIN : (declaredName(type, known) ?? type);
  return [name, ...Object.entries(settings).map(describeSetting)].join(', ');
}

/** The blocks that a sink's signal has come through, the first first. */
function pathTo(id: string, nodes: readonly WiredBlock[]): WiredBlock[] {
  const feed = nodes.find((node) => node.id === id)?.inputs.in;
  const before = nodes.find((node) => node.id === feed);
  return before ? [...pathTo(before.id, nodes), before] : [];
}

/** Sinks in the order in which a signal reaches them: before the DAC, and then after it. */
export const alongTheChain = <Sink extends { readonly id: string }>(
  sinks: readonly Sink[],
  nodes: readonly WiredBlock[],
): Sink[] => [...sinks].sort((a, b) => pathTo(a.id, nodes).length - pathTo(b.id, nodes).length);

/** The scheme whose signal a sink takes, with those of its settings in which another block of its type differs. */
export function schemeBefore(id: string, nodes: readonly WiredBlock[]): string | undefined {
  const path = pathTo(id, nodes);
  const has = (type: string): boolean => path.some(({ definition }) => definition.type === type);
  // A sum of signals is no one scheme's.
  if (has('add')) return undefined;
  const names = path.flatMap(({ definition, params, partOf }, i) => {
    if (partOf) return partOf === path[i - 1]?.partOf ? [] : partOf;
    const name = schemeOf(definition)?.name;
    if (!name) return [];
    const kin = nodes.filter((node) => node.definition === definition);
    const own = Object.entries(params).filter(
      ([key, value]) =>
        value !== undefined && kin.some((node) => describeValue(node.params[key]) !== describeValue(value)),
    );
    return [name, ...own.map(describeSetting)].join(', ');
  });
  if (names.length > 0) return names.join(' + ') + (has('nc-recovery') ? ', with recovery' : '');
  // A user's block may shape the spectrum without saying so.
  return has('ifft') && path.every(({ definition }) => definition.isBuiltIn) ? PLAIN : undefined;
}

/** What to call each of some sinks of one kind: the scheme that feeds it if that tells them apart, or else its id. */
export function sinkNames(ids: readonly string[], nodes: readonly WiredBlock[]): string[] {
  const schemes = ids.map((id) => schemeBefore(id, nodes));
  if (new Set(schemes).size === 1) return [...ids];
  return schemes.map((scheme, i) => {
    if (scheme === undefined) return ids[i];
    return schemes.indexOf(scheme) === schemes.lastIndexOf(scheme) ? scheme : `${scheme}, ${ids[i]}`;
  });
}
