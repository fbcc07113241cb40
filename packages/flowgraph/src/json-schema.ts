import { z } from '@ncflow/core';
import { isSource } from '@ncflow/core/internal';
import { linkPresets, linkSchema } from '@ncflow/link';
import { type JsonSchema, jsonSchemaOf } from '@ncflow/validation';
import { outlineSchema } from './outline.js';
import type { Registry } from './registry.js';

/** A JSON Schema of flowgraphs made of these blocks, for completion and checking in editors. */
export function flowgraphSchema(registry: Registry): JsonSchema {
  const preset = z.enum(Object.keys(linkPresets));
  const link = z.union([preset, linkSchema, linkSchema.partial().extend({ preset })]);
  const blocks = [...registry.values()].map(({ type, definition, schema }) =>
    schema
      .extend({ type: z.literal(type), ...(isSource(definition) && !schema.shape.link && { link: link.optional() }) })
      .meta({ title: type, description: definition.description }),
  );
  const types = [...registry.keys()];
  const defined = z.looseObject({ type: z.string().meta({ not: { enum: types } }) });
  const schema = outlineSchema.extend({
    link: link.optional(),
    blocks: z.record(z.string(), z.union([...blocks, defined])),
  });
  // Only a flowgraph with definitions may have other types.
  const known = { type: 'object', additionalProperties: { type: 'object', properties: { type: { enum: types } } } };
  const anyOf = [{ required: ['definitions'] }, { properties: { blocks: known } }];
  return jsonSchemaOf(schema.meta({ title: 'ncflow flowgraph', anyOf }));
}
