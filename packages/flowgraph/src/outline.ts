import { z } from '@ncflow/core';
import { seedSchema } from '@ncflow/core/internal';
import { parseParams, quote, refuse } from '@ncflow/validation';
import { type Flowgraph, FORMAT_VERSION, isObject } from './flowgraph.js';

const MAX_BLOCKS = 256;

const blocks = z.custom<Flowgraph['blocks']>(
  isObject,
  'expected an object of blocks by id, such as { "bits": { "type": "bit-source" } }.',
);

const connections = z
  .array(
    z
      .array(z.string())
      .min(2)
      .max(4 * MAX_BLOCKS),
  )
  .max(4 * MAX_BLOCKS)
  .meta({ description: 'Chains of block ids. An id may start several chains, and id.port names a port' });

const text = z.string().optional();

const definitionSchema = z.strictObject({
  description: text,
  params: z
    .record(z.string(), z.strictObject({ default: z.unknown().optional(), description: text, unit: text }))
    .optional()
    .meta({ description: 'Its parameters. Inside, "$name" stands for the value of that one' }),
  sideInputs: z.array(z.string()).max(16).optional().meta({ description: 'The names of its ports besides "in"' }),
  scheme: z
    .strictObject({ name: z.string().min(1) })
    .optional()
    .meta({ description: 'Enters it as a scheme' }),
  blocks,
  connections,
});

/** The top level of a flowgraph. The link and the blocks' parameters are checked later, each by its own schema. */
export const outlineSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z
    .literal(FORMAT_VERSION)
    .default(FORMAT_VERSION)
    .meta({ description: 'The version of the flowgraph format' }),
  description: z.string().optional().meta({ description: 'What the flowgraph is for' }),
  seed: seedSchema,
  link: z.unknown().optional(),
  definitions: z
    .record(z.string(), definitionSchema)
    .optional()
    .meta({ description: 'Blocks made of blocks, by type' }),
  blocks,
  connections,
  layout: z
    .record(z.string(), z.tuple([z.number(), z.number()]))
    .optional()
    .meta({ description: 'Where the studio draws each block, as [x, y] by id' }),
});

export function checkOutline(document: unknown): Flowgraph {
  if (!isObject(document))
    refuse(`a flowgraph is an object with "link", "blocks" and "connections", not ${quote(document)}.`);
  if (Number(document.version) > FORMAT_VERSION) {
    refuse(
      `format version ${document.version} is newer than this ncflow, which reads ${FORMAT_VERSION}. Upgrade ncflow.`,
      'version',
    );
  }
  const flowgraph = parseParams(outlineSchema, document) as Flowgraph;
  checkIds(flowgraph.blocks, ['link', 'seed']);
  return flowgraph;
}

export function checkIds(byId: object, reserved: readonly string[]): void {
  const ids = Object.keys(byId);
  if (ids.length === 0) refuse('there are no blocks. A flowgraph needs at least a source and a sink.', 'blocks');
  if (ids.length > MAX_BLOCKS) refuse(`there are ${ids.length} blocks, and the limit is ${MAX_BLOCKS}.`, 'blocks');
  for (const id of ids) {
    if (reserved.includes(id) || /^$|[.\p{Cc}]/u.test(id)) {
      const others = reserved.map(quote).join(' and ');
      refuse(`${quote(id)} cannot be an id. Choose one other than ${others}, with no "." in it.`, 'blocks', id);
    }
  }
}
