/** The shapes of JSON Schemas and of JSON values. */
import type { z } from 'zod';
import type { Shape } from './shape.js';

type Schema = z.core.JSONSchema.JSONSchema;

export function shapeOfSchema(schema: Schema): Shape {
  const { type, anyOf, oneOf, items, properties = {}, required = [], additionalProperties } = schema;
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) return { oneOf: choices.map((choice) => JSON.stringify(choice)) };
  if (anyOf ?? oneOf) {
    const members = (anyOf ?? oneOf ?? []).map(shapeOfSchema);
    return { oneOf: members.flatMap((shape) => (typeof shape === 'object' && 'oneOf' in shape ? shape.oneOf : shape)) };
  }
  if (type === 'number' || type === 'integer') {
    const [min, max] = [schema.minimum ?? schema.exclusiveMinimum, schema.maximum ?? schema.exclusiveMaximum];
    return { min: (min as number) ?? null, max: (max as number) ?? null, isWhole: type === 'integer' };
  }
  if (type === 'array')
    return { holder: 'Array', item: { oneOf: ([items ?? {}].flat() as Schema[]).map(shapeOfSchema) } };
  if (type !== 'object') return String(type ?? 'any');
  const fields = Object.entries(properties as Record<string, Schema>);
  if (additionalProperties instanceof Object) fields.push(['*', additionalProperties]);
  return {
    fields: Object.fromEntries(fields.map(([name, field]) => [name, shapeOfSchema(field)])),
    optional: fields.map(([name]) => name).filter((name) => !required.includes(name)),
    defaults: Object.fromEntries(
      fields.flatMap(([name, field]) => (field.default === undefined ? [] : [[name, field.default]])),
    ),
  };
}

/** The path and type of every value in a document, with the items of a list as one. */
export function fieldsOf(value: unknown, at: string = ''): string[] {
  if (value === null) return [];
  if (Array.isArray(value)) return [...new Set([`${at}: list`, ...value.flatMap((item) => fieldsOf(item, `${at}[]`))])];
  if (typeof value !== 'object') return [`${at}: ${typeof value}`];
  return Object.entries(value).flatMap(([name, field]) => fieldsOf(field, `${at}.${name}`));
}
