import { isStandardFile } from '@ncflow/link';
import { conformanceSink } from '@ncflow/sinks';
import { type Flowgraph, type FlowgraphSource, isObject } from './flowgraph.js';

/** Puts what a standard's file holds in place of its name, so that results, journals and workers need no file. */
export function withStandardsRead(flowgraph: Flowgraph, source: FlowgraphSource): FlowgraphSource {
  const files = [...(source.files ?? [])];
  function read<Holder>(holder: Holder): Holder {
    if (!source.readStandard || !isObject(holder) || !isStandardFile(holder.standard)) return holder;
    const { path, standard } = source.readStandard(holder.standard, source.directory);
    files.push({ path, mode: 'read' });
    return { ...holder, standard };
  }
  const link = read(flowgraph.link);
  const blocks = Object.entries(flowgraph.blocks).map(([id, block]) => [
    id,
    block?.type === conformanceSink.type ? read(block) : block?.link ? { ...block, link: read(block.link) } : block,
  ]);
  return { flowgraph: { ...flowgraph, link, blocks: Object.fromEntries(blocks) }, files };
}
