import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of what a user may write. Messages, help, the reference page and forms are all made from it. */
export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7', unrepresentable: 'any' });
}

export const alternatives = (schema: JsonSchema): JsonSchema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(alternatives) ?? [schema];

export const choices = (schema: JsonSchema): unknown[] =>
  schema.enum ?? (schema.const === undefined ? [] : [schema.const]);

export function childSchema(schema: JsonSchema, key: PropertyKey): JsonSchema | undefined {
  const child = ({ items, properties, additionalProperties }: JsonSchema): unknown => {
    if (typeof key === 'number') return Array.isArray(items) ? items[key] : items;
    return properties?.[String(key)] ?? additionalProperties;
  };
  return alternatives(schema)
    .map(child)
    .find((found) => typeof found === 'object') as JsonSchema | undefined;
}

function describeRange({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: JsonSchema): string {
  const stated = (bound: unknown): boolean => typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  if (stated(minimum) && stated(maximum)) return ` from ${minimum} to ${maximum}`;
  const bounds = { 'at least': minimum, above: exclusiveMinimum, 'at most': maximum, below: exclusiveMaximum };
  const phrases = Object.entries(bounds).flatMap(([words, bound]) => (stated(bound) ? [`${words} ${bound}`] : []));
  return phrases.length > 0 ? ` (${phrases.join(', ')})` : '';
}

function describeAlternative(schema: JsonSchema): string[] {
  if (choices(schema).length > 0) return choices(schema).map((choice) => JSON.stringify(choice));
  const { type, items, maxItems } = schema;
  if (type === 'integer') return [`a whole number${describeRange(schema)}`];
  if (type === 'number') return [`a number${describeRange(schema)}`];
  if (type === 'boolean') return ['true', 'false'];
  if (type === 'string') return [schema.minLength ? 'text that is not empty' : 'text'];
  if (type === 'object') return [`an object { ${Object.keys(schema.properties ?? {}).join(', ')} }`];
  if (type !== 'array') return ['any value'];
  if (Array.isArray(items)) return [`a list of ${items.length} values`];
  const count = maxItems ? ` of ${schema.minItems ?? 0} to ${maxItems} items` : '';
  return [`a list${count}${typeof items === 'object' ? `, each ${describeType(items)}` : ''}`];
}

/** What a schema accepts, in words: `a whole number from 0 to 32 or "full"`. */
export function describeType(schema: JsonSchema): string {
  const words = alternatives(schema).flatMap(describeAlternative);
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words);
}
