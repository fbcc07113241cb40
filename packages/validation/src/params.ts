import type { z } from 'zod';
import { alternatives, childSchema, choices, describeType, type JsonSchema, jsonSchemaOf } from './describe-schema.js';
import { InputError, type Problem } from './errors.js';
import { findSpelling, quote, suggest } from './names.js';
import { readNumber } from './read-number.js';

type Path = readonly (string | number)[];

const namesIn = (schema: JsonSchema): string[] =>
  alternatives(schema)
    .flatMap(choices)
    .filter((choice) => typeof choice === 'string');

function respellText(text: string, schema: JsonSchema): unknown {
  const accepts = (...types: string[]): boolean => alternatives(schema).some(({ type }) => types.includes(`${type}`));
  const typed = text.trim();
  const number = accepts('number', 'integer') ? readNumber(typed) : undefined;
  if (number !== undefined) return number;
  if (accepts('boolean') && /^(true|false)$/i.test(typed)) return typed.toLowerCase() === 'true';
  return findSpelling(text, namesIn(schema)) ?? text;
}

/** Mends what can mean only one thing: "1k" for 1000, "16-QAM" for "16qam", null for a value left out. */
function respell(value: unknown, schema: JsonSchema | undefined): unknown {
  if (!schema?.type && !schema?.anyOf && !schema?.oneOf) return value;
  if (value === null) return value;
  if (typeof value === 'string') return respellText(value, schema);
  if (typeof value === 'number' && alternatives(schema).every(({ type }) => type === 'string')) return String(value);
  if (Array.isArray(value)) return value.map((item, index) => respell(item, childSchema(schema, index)));
  if (typeof value !== 'object') return value;
  const given = Object.entries(value).filter(([key, item]) => item !== null || !childSchema(schema, key));
  return Object.fromEntries(given.map(([key, item]) => [key, respell(item, childSchema(schema, key))]));
}

function explain(issue: z.core.$ZodIssue, root: JsonSchema): Problem[] {
  const path = issue.path as Path;
  const schema = path.reduce<JsonSchema>((parent, key) => childSchema(parent, key) ?? {}, root);
  if (issue.code === 'custom') return [{ path, message: issue.message }];
  if (issue.code === 'unrecognized_keys') {
    const known = alternatives(schema).flatMap(({ properties }) => Object.keys(properties ?? {}));
    return issue.keys.map((key) => ({ path: [...path, key], message: `unknown name. ${suggest(key, known)}` }));
  }
  const expected = `${describeType(schema)}${schema.unit ? ` (${schema.unit})` : ''}`;
  if (issue.input === undefined) return [{ path, message: `missing. Give ${expected}.` }];
  const hint = typeof issue.input === 'string' ? suggest(issue.input, namesIn(schema)) : '';
  const message = `expected ${expected}, not ${quote(issue.input)}.`;
  return [{ path, message: hint.endsWith('?') ? `${message} ${hint}` : message }];
}

/** Checks values against a schema and fills in defaults. Every fault is reported, each with its remedy. */
export function parseParams<Schema extends z.ZodType>(schema: Schema, given: unknown, at: Path = []): z.output<Schema> {
  const asGiven = schema.safeParse(given);
  if (asGiven.success) return asGiven.data;
  const described = jsonSchemaOf(schema);
  const respelled = schema.safeParse(respell(given, described), { reportInput: true });
  if (respelled.success) return respelled.data;
  const problems = respelled.error.issues.flatMap((issue) => explain(issue, described));
  throw new InputError(problems.map(({ message, path = [] }) => ({ message, path: [...at, ...path] })));
}
