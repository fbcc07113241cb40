/** The schemes that a demo's user adds to the paper's. */
import { type Block, createLink } from '@ncflow/core';
import { schemeOf } from '@ncflow/core/internal';
import type { BlockEntry, FlowgraphSource } from '@ncflow/flowgraph';
import { createRegistry, findBlock, placeOfScheme, schemesIn, usualSettings } from '@ncflow/flowgraph/internal';
import { withPlugins } from '@ncflow/io/internal';
import { refuse } from '@ncflow/validation';
import type { DemoFlags } from './demo.js';
import { readBlock } from './values.js';

export interface AddedSchemes extends Pick<FlowgraphSource, 'blocks' | 'modules'> {
  readonly schemes: readonly { readonly label: string; readonly block: Block; readonly params: object }[];
}

const nameOf = ({ type, definition }: Block): string =>
  schemeOf(definition)?.name ?? (type === 'bypass' ? 'Plain OFDM' : type);

const SYMBOLS = new Map([
  ['order', 'N'],
  ['length', 'L'],
]);

function settingOf([name, value]: [string, unknown]): string {
  if (name === 'length' && value === 'full') return 'full length';
  return `${SYMBOLS.get(name) ?? name} = ${typeof value === 'string' ? value : JSON.stringify(value)}`;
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
    // A scheme that borrows another's name must not take its place.
    const isNamesake =
      blocks.includes(block) && schemesIn(registry).some((other) => other !== block && nameOf(other) === nameOf(block));
    const label = [nameOf(block), ...(isNamesake ? [type] : []), ...Object.entries(params).map(settingOf)].join(', ');
    return { label, block, params };
  });
  return { blocks, modules, schemes };
}
