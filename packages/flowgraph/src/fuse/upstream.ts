import type { Node } from '../trace.js';

/** The blocks before this one on its main input, nearest first, as far back as nothing else takes their output. */
export function privateUpstream(node: Node, nodes: readonly Node[]): Node[] {
  const feeder = nodes.find(({ id }) => id === node.inputs.in);
  const takers = nodes.flatMap(({ inputs }) => Object.values(inputs)).filter((id) => id === feeder?.id);
  return feeder && takers.length === 1 ? [feeder, ...privateUpstream(feeder, nodes)] : [];
}
