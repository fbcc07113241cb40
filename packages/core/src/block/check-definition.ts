import { InputError, parseParams, quote } from '@ncflow/validation';
import { z } from 'zod';
import { KINDS } from '../stream/chunk.js';
import type { Definition } from './definition.js';

const kind = z.enum(KINDS);
const method = z.custom((value) => typeof value === 'function', 'expected a function.');
const schemas = z.record(
  z.string(),
  z.custom((value) => value instanceof z.ZodType, 'expected a zod schema, such as z.number().'),
);

const definitionSchema = z
  .strictObject({
    type: z.string().refine((name) => /^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(name), 'use lower case, digits and dashes.'),
    description: z.string().optional(),
    input: z.union([kind, z.array(kind).min(1)]).optional(),
    output: z.enum([...KINDS, 'same']).optional(),
    sideInputs: z.record(z.string(), z.strictObject({ kind, optional: z.boolean().optional() })).optional(),
    params: schemas.refine((params) => !('type' in params), 'the name "type" is taken by the block itself.').optional(),
    needs: z.array(z.string()).optional(),
    provides: z.array(z.string()).optional(),
    drops: z.array(z.string()).optional(),
    keepsWaveform: z.boolean().optional(),
    decides: z.boolean().optional(),
    scheme: z
      .strictObject({
        name: z.string().min(1),
        rank: z.number().optional(),
        searchRank: z.number().optional(),
        compare: method.optional(),
        search: method.optional(),
      })
      .optional(),
    create: method.optional(),
    compose: method.optional(),
    merge: method.optional(),
    result: method.optional(),
    charts: method.optional(),
    verdict: method.optional(),
    figures: z.record(z.string(), z.looseObject({ label: z.string() })).optional(),
  })
  .refine(({ create, compose }) => !create !== !compose, 'give create(), or else compose() for a block made of blocks.')
  .refine(({ input, output }) => input || (output && output !== 'same'), 'give an input, an output, or both.');

/** Plain JavaScript has no compiler to say what is wrong with a definition, so this does. */
export function checkDefinition(definition: Definition): Definition {
  try {
    return definitionSchema.safeParse(definition).success
      ? definition
      : (parseParams(definitionSchema, definition) as Definition);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`defineBlock(${quote(definition?.type)}): ${error.message}`);
  }
}
