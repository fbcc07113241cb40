import { z } from '@ncflow/core';
import { type JsonSchema, jsonSchemaOf } from '@ncflow/validation';
import { outlineSchema } from './outline.js';
import { linkSpecSchema, ownLinkHelp, takesLink } from './own-link.js';
import type { Registry } from './registry.js';

/** A JSON Schema of flowgraphs made of these blocks, for completion and checking in editors. */
export function flowgraphSchema(registry: Registry): JsonSchema {
  const link = linkSpecSchema.optional();
  const ownLink = { link: link.meta({ description: ownLinkHelp.description }) };
  const blocks = [...registry.values()].map((block) =>
    block.schema
      .extend({ type: z.literal(block.type), ...(takesLink(block) && ownLink) })
      .meta({ title: block.type, description: block.definition.description }),
  );
  const types = [...registry.keys()];
  const defined = z.looseObject({ type: z.string().meta({ not: { enum: types } }) });
  const schema = outlineSchema.extend({
    link,
    blocks: z.record(z.string(), z.union([...blocks, defined])),
  });
  // Only a flowgraph with definitions may have other types.
  const known = { type: 'object', additionalProperties: { type: 'object', properties: { type: { enum: types } } } };
  const anyOf = [{ required: ['definitions'] }, { properties: { blocks: known } }];
  return jsonSchemaOf(schema.meta({ title: 'ncflow flowgraph', anyOf }));
}
