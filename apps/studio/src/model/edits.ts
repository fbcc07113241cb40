/** Each change that the user can make, as a function from one flowgraph to the next. Chains are kept as written. */
import { isSource } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import type { Listing } from './catalogue.js';

export interface Wire {
  readonly from: string;
  readonly to: string;
  readonly port: string;
}

const idOf = (name: string): string => name.trim().split('.')[0];
const portOf = (name: string): string => (name.trim().split('.')[1] ?? 'in').replace(/^out$/, 'in');
const wireOf = (sender: string, name: string): Wire => ({ from: idOf(sender), to: idOf(name), port: portOf(name) });
const isAmong = (wires: readonly Wire[], { from, to, port }: Wire): boolean =>
  wires.some((wire) => wire.from === from && wire.to === to && wire.port === port);
const without = <Value>(record: Readonly<Record<string, Value>>, keys: readonly string[]): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

function cutChains(flowgraph: Flowgraph, isCut: (wire: Wire) => boolean): Flowgraph {
  const pieces = flowgraph.connections.flatMap((chain) => {
    const parts = [[chain[0]]];
    for (const [i, name] of chain.slice(1).entries()) {
      if (isCut(wireOf(chain[i], name))) parts.push([idOf(name)]);
      else parts[parts.length - 1].push(name);
    }
    return parts;
  });
  return { ...flowgraph, connections: pieces.filter((chain) => chain.length > 1) };
}

export const disconnect = (flowgraph: Flowgraph, wires: readonly Wire[]): Flowgraph =>
  cutChains(flowgraph, (wire) => isAmong(wires, wire));

/** Continues the chain that ends at the sender, or else starts a new one. */
export function connect(flowgraph: Flowgraph, { from, to, port }: Wire): Flowgraph {
  const name = port === 'in' ? to : `${to}.${port}`;
  const index = flowgraph.connections.findIndex((chain) => idOf(chain[chain.length - 1]) === from);
  const { connections } = flowgraph;
  return {
    ...flowgraph,
    connections: index < 0 ? [...connections, [from, name]] : connections.with(index, [...connections[index], name]),
  };
}

/** Puts a block on wires that all leave one block. It joins the first of their chains, and the others then start at it. */
export function insertInto(flowgraph: Flowgraph, wires: readonly Wire[], id: string): Flowgraph {
  const indexIn = (chain: readonly string[]): number =>
    chain.findIndex((name, i) => i > 0 && isAmong(wires, wireOf(chain[i - 1], name)));
  const first = flowgraph.connections.findIndex((chain) => indexIn(chain) > 0);
  const connections = flowgraph.connections.flatMap((chain, i) => {
    const at = indexIn(chain);
    if (at < 0) return [chain];
    return i === first ? [chain.toSpliced(at, 0, id)] : [chain.slice(0, at), [id, ...chain.slice(at)]];
  });
  return { ...flowgraph, connections: connections.filter((chain) => chain.length > 1) };
}

export function removeBlocks(flowgraph: Flowgraph, ids: readonly string[]): Flowgraph {
  const { blocks, layout } = flowgraph;
  const cut = cutChains(flowgraph, ({ from, to }) => ids.includes(from) || ids.includes(to));
  return { ...cut, blocks: without(blocks, ids), ...(layout && { layout: without(layout, ids) }) };
}

export const setBlock = (flowgraph: Flowgraph, id: string, entry: BlockEntry): Flowgraph => ({
  ...flowgraph,
  blocks: { ...flowgraph.blocks, [id]: entry },
});

export function freshId({ blocks }: Flowgraph, type: string): string {
  const stem = type.replace(/-sink$/, '');
  let id = stem;
  for (let count = 2; Object.hasOwn(blocks, id); count++) id = `${stem}-${count}`;
  return id;
}

export function renameBlock(flowgraph: Flowgraph, id: string, name: string): Flowgraph {
  const rekey = <Value>(record: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key === id ? name : key, value]));
  const connections = flowgraph.connections.map((chain) =>
    chain.map((each) => (idOf(each) === id ? name + each.trim().slice(id.length) : each)),
  );
  return {
    ...flowgraph,
    blocks: rekey(flowgraph.blocks),
    connections,
    ...(flowgraph.layout && { layout: rekey(flowgraph.layout) }),
  };
}

/** Another type in the block's place, with those of its numbers that the new type has too. */
export function retyped(entry: BlockEntry, { definition, schema }: Listing): BlockEntry {
  const shared = Object.entries(entry).filter(
    ([name, value]) =>
      (typeof value === 'number' && schema.properties?.[name]) || (name === 'link' && isSource(definition)),
  );
  return { type: definition.type, ...Object.fromEntries(shared) };
}
