/** Walking and cutting the nodes of a plan. */
import type { Node } from '../trace.js';

/** The blocks before this one on its main input, nearest first, as far back as nothing else takes their output. */
export function privateUpstream(node: Node, nodes: readonly Node[]): Node[] {
  const feeder = nodes.find(({ id }) => id === node.inputs.in);
  const takers = nodes.flatMap(({ inputs }) => Object.values(inputs)).filter((id) => id === feeder?.id);
  return feeder && takers.length === 1 ? [feeder, ...privateUpstream(feeder, nodes)] : [];
}

/** The nodes without these, each of which is bridged by its main input. */
export function without(gone: readonly Node[], nodes: readonly Node[]): Node[] {
  const bridges = new Map(gone.map(({ id, inputs }) => [id, inputs.in]));
  const feeder = (id: string): string => (bridges.has(id) ? feeder(bridges.get(id) as string) : id);
  return nodes
    .filter(({ id }) => !bridges.has(id))
    .map((node) => ({
      ...node,
      inputs: Object.fromEntries(Object.entries(node.inputs).map(([port, id]) => [port, feeder(id)])),
    }));
}

export const withoutIdle = (nodes: readonly Node[]): Node[] =>
  without(
    nodes.filter(({ isIdle }) => isIdle),
    nodes,
  );
