import type { Block } from '@ncflow/core';
import { describeStranger, type Params, readPipe, stepOf } from '@ncflow/core/internal';
import type { Observable } from 'rxjs';
import type { BlockEntry, FlowgraphSource } from './flowgraph.js';

/** The flowgraph that a pipe spells out, if it is made of one source, blocks and `fanOut` alone. Or else, why it is none. */
export function fromPipe(pipe: Observable<unknown>): FlowgraphSource | string {
  const { steps, output, starts, strangers } = readPipe(pipe);
  if (strangers.length > 0) return describeStranger(strangers[0]);
  if (output !== undefined) return 'it does not end in a sink. Add one, such as psdSink().';
  if (starts.length !== 1) return 'it has more than one source. Write it as an object, as JSON has it.';

  const blocks = new Set<Block>();
  function entryOf(block: Block, params: Params): BlockEntry {
    blocks.add(block);
    const written = Object.entries(params).map(([name, value]) => {
      const inner = name === 'scheme' ? stepOf(value) : undefined;
      return [name, inner ? entryOf(inner.block, inner.params) : value];
    });
    return { type: block.type, ...Object.fromEntries(written) };
  }
  const entries = Object.fromEntries(steps.map(({ id, block, params }) => [id, entryOf(block, params)]));
  const namesake = [...blocks].find((block) =>
    [...blocks].some((other) => other.type === block.type && other.definition !== block.definition),
  );
  if (namesake) return `two different blocks have the type "${namesake.type}". Give each a type of its own.`;

  const connections: string[][] = [];
  for (const { id, inputs } of steps) {
    for (const [port, from] of Object.entries(inputs)) {
      const chain = connections.at(-1);
      const to = port === 'in' ? id : `${id}.${port}`;
      if (chain && chain.at(-1) === from) chain.push(to);
      else connections.push([from, to]);
    }
  }
  return { flowgraph: { ...starts[0], blocks: entries, connections }, blocks: [...blocks] };
}
