/** A parameter that holds a scheme. */
import { type Block, type Chunk, InputError, type Kind, z } from '@ncflow/core';
import { isBlock, named, type Params, placeOf, stepOf } from '@ncflow/core/internal';
import { bypass } from '@ncflow/ofdm';
import * as smoothing from '@ncflow/smoothing';
import { findSpelling, quote, refuse, suggest } from '@ncflow/validation';
import type { Observable, OperatorFunction } from 'rxjs';

type AnyOperator = OperatorFunction<Chunk, Chunk>;

export const schemeSchema = z
  .union([
    z.string().min(1),
    z.looseObject({ type: z.string() }),
    z.custom<(input: Observable<never>) => Observable<Chunk>>((value) => typeof value === 'function'),
  ])
  .default('bypass');

const builtIn = [bypass, ...Object.values<unknown>(smoothing).filter(isBlock)];

function findBuiltIn(type: string): Block {
  const types = builtIn.map((block) => block.type);
  const advice = (): string =>
    `${suggest(type, types)} In a pipe, give a block of your own as an operator: myScheme().`;
  return (
    builtIn[types.indexOf(findSpelling(type, types) ?? '')] ?? refuse(`unknown block type ${quote(type)}. ${advice()}`)
  );
}

function read(scheme: z.output<typeof schemeSchema>, find: (type: string) => Block): { block: Block; params: Params } {
  if (typeof scheme === 'string') return { block: find(scheme), params: {} };
  if (typeof scheme === 'function')
    return stepOf(scheme) ?? refuse('expected one block, such as wola({ length: 72 }).');
  const { type, ...params } = scheme;
  return { block: find(type), params };
}

/** The scheme as an operator with the id `scheme`, and the kind of stream on which it goes. */
export function placedScheme(
  scheme: z.output<typeof schemeSchema>,
  find: (type: string) => Block = findBuiltIn,
): { operator: AnyOperator; place: Kind } {
  try {
    const { block, params } = read(scheme, find);
    const place =
      placeOf(block.definition) ??
      refuse(`${block.type} is no scheme: it must take and give subcarriers, symbols or samples.`);
    const operator = (block as unknown as (params: Params) => AnyOperator)(params);
    return { operator: (input) => named('scheme', operator(input)), place };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ message, path = [] }) => ({ message, path: ['scheme', ...path] })));
  }
}
