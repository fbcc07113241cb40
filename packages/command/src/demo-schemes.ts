/** The schemes that a demo's user adds to the paper's. */
import { type Block, createLink } from '@ncflow/core';
import { schemeOf } from '@ncflow/core/internal';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import { createRegistry, findBlock, placeOfScheme, schemesIn, usualSettings } from '@ncflow/flowgraph/internal';
import { withPlugins } from '@ncflow/io/internal';
import { schemeLabel } from '@ncflow/report/internal';
import { refuse } from '@ncflow/validation';
import type { DemoFlags } from './demo.js';
import { readBlock } from './values.js';

export interface AddedSchemes extends Pick<FlowgraphSource, 'blocks' | 'modules'> {
  readonly schemes: readonly { readonly label: string; readonly block: Block; readonly params: object }[];
}

/** Those that `--scheme` names, or else all that the plugins declare. */
export async function addedSchemes({ scheme: asked, plugin = [] }: DemoFlags): Promise<AddedSchemes> {
  const { blocks = [], modules } = await withPlugins({ flowgraph: { blocks: {}, connections: [] } }, plugin);
  const registry = createRegistry(blocks);
  const declared = (block: Block): BlockEntry[] =>
    schemeOf(block.definition) ? usualSettings(block, createLink('paper')) : [];
  const entries = asked?.map((text) => readBlock(text, '--scheme')) ?? blocks.flatMap(declared);
  if (plugin.length > 0 && entries.length === 0)
    refuse('no block of the plugins declares a scheme. Name one with --scheme.');
  const schemes = entries.map(({ type, ...params }) => {
    const block = findBlock(registry, type);
    placeOfScheme(registry, type);
    const nameOf = (each: Block): string => schemeLabel({ type: each.type }, registry);
    // A plugin's scheme that borrows another's name must not take its place.
    const isNamesake =
      blocks.includes(block) && schemesIn(registry).some((other) => other !== block && nameOf(other) === nameOf(block));
    const label = schemeLabel({ type, ...params }, registry) + (isNamesake ? `, ${type}` : '');
    return { label, block, params };
  });
  return { blocks, modules, schemes };
}
