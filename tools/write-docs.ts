/** Writes the pages that come from the code. With --check, it fails if they are out of date. */
import { readFileSync, writeFileSync } from 'node:fs';
import {
  type BlockHelp,
  createRegistry,
  describeBlock,
  describeParams,
  flowgraphSchema,
} from '@ncflow/flowgraph/internal';
import { linkSchema } from '@ncflow/link';
import { jsonSchemaOf } from '@ncflow/validation';
import { apiPage } from './api-page.js';
import { table } from './markdown.js';

const camelCase = (type: string): string => type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

function paramsTable(params: BlockHelp['params']): string {
  const rows = params.map(({ name, accepts, unit, required, default: fallback, description }) => [
    `\`${name}\``,
    unit ? `${accepts} (${unit})` : accepts,
    required ? 'required' : fallback === undefined ? '' : `\`${JSON.stringify(fallback)}\``,
    description,
  ]);
  return table(['Parameter', 'Takes', 'Default', 'Meaning'], rows);
}

function blocksPage(blocks: readonly BlockHelp[]): string {
  const index = blocks.map(({ type, signature }) => [`[\`${type}\`](#${type})`, `\`${camelCase(type)}\``, signature]);
  const sections = blocks.flatMap(({ type, description, params }) => [
    `## ${type}`,
    description,
    ...(params.length ? [paramsTable(params)] : []),
  ]);
  const paragraphs = [
    '# Blocks',
    '<!-- Written by `npm run docs` from the block definitions. -->',
    '`ncflow blocks [TYPE]` shows the same. What each sink gives is in [Flowgraphs](flowgraphs.md#results).',
    table(['In JSON', 'In code', 'Ports'], index),
    '## The link',
    paramsTable(describeParams(jsonSchemaOf(linkSchema))),
    ...sections,
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

const registry = createRegistry();
const pages = {
  'blocks.md': blocksPage([...registry.values()].map(describeBlock)),
  'api.md': apiPage(new Map([...registry.keys()].map((type) => [camelCase(type), type]))),
  'flowgraph.schema.json': `${JSON.stringify(flowgraphSchema(registry), null, 2)}\n`,
};
for (const [name, text] of Object.entries(pages)) {
  const file = new URL(`../docs/${name}`, import.meta.url);
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (readFileSync(file, 'utf8') !== text) throw new Error(`docs/${name} is out of date. Run npm run docs.`);
}
