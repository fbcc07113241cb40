import { isSink, isSource } from '@ncflow/core/internal';
import type { Node } from './trace.js';

/** The sources that set how long a run is. One whose samples only join another's does not: the main input leads. */
export function leadingSources(nodes: readonly Node[]): Node[] {
  const kinds = new Map(nodes.map(({ id, stream }) => [id, stream.kind]));
  const leading = new Set<string>();
  for (const { id, definition, inputs } of nodes.toReversed()) {
    if (!isSink(definition) && !leading.has(id)) continue;
    for (const from of Object.values(inputs))
      if (from === inputs.in || kinds.get(from) !== 'samples' || kinds.get(inputs.in) !== 'samples') leading.add(from);
  }
  return nodes.filter(({ id, definition }) => isSource(definition) && leading.has(id));
}
