/** The parameter `code`, of the transmitter and of the receiver. */
import { decoderKernel, ldpcDecoder, ldpcEncoder } from '@ncflow/coding';
import { sentCode } from '@ncflow/coding/internal';
import { inputPorts } from '@ncflow/core/internal';
import { type Chunk, defineBlock, type Kind, z } from '@ncflow/core/kit';
import { refuse } from '@ncflow/validation';
import type { OperatorFunction } from 'rxjs';
import { blockForms, type Find, findAmong, inParameter, operatorOf, readBlock, type Use } from './block-parameter.js';

const sizeSchema = z.strictObject({ k: z.int().min(1), n: z.int().min(1) });

export const encoderSchema = z.union(
  [sizeSchema, ...blockForms],
  'expected { "k": 500, "n": 1000 }, or an encoder block',
);
export const decoderSchema = z.union(
  [z.boolean(), sizeSchema, ...blockForms],
  'expected true, { "k": 500, "n": 1000 }, or a decoder block',
);
type Given = z.output<typeof encoderSchema>;

const findBuiltIn = findAmong([ldpcEncoder, ldpcDecoder], 'myCode()');

const decoder = defineBlock({
  type: 'decoder',
  description: "Decodes the transmitter's code, whichever it is. Any k and n must be that code's.",
  input: 'soft-bits',
  output: 'bits',
  params: sizeSchema.partial().shape,
  create: (size, context) => decoderKernel(sentCode(context, size), context),
});

const isSize = (code: Given): code is z.output<typeof sizeSchema> => typeof code === 'object' && !('type' in code);

const givesBitsFrom = (kind: Kind, { block: { definition } }: Use): boolean =>
  definition.output === 'bits' && !!inputPorts(definition)[0]?.kinds.includes(kind);

export const encoderOf = (code: Given, find: Find = findBuiltIn): OperatorFunction<Chunk<'bits'>, Chunk<'bits'>> =>
  inParameter('code', () => {
    const use = isSize(code)
      ? { block: ldpcEncoder, params: code }
      : readBlock(code, find, 'ldpcEncoder({ k: 500, n: 1000 })');
    if (!givesBitsFrom('bits', use)) refuse(`${use.block.type} is no encoder: it must take and give bits.`);
    return operatorOf('code', use) as never;
  });

export const decoderOf = (
  code: Given | true,
  find: Find = findBuiltIn,
): OperatorFunction<Chunk<'soft-bits'>, Chunk<'bits'>> =>
  inParameter('code', () => {
    const use =
      code === true || isSize(code)
        ? { block: decoder, params: code === true ? {} : code }
        : readBlock(code, find, 'ldpcDecoder()');
    if (!givesBitsFrom('soft-bits', use))
      refuse(
        `${use.block.type} is no decoder: it must take soft-bits and give bits. Give true to follow the transmitter.`,
      );
    return operatorOf('code', use) as never;
  });
