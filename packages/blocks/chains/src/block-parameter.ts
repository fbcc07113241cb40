/** What parameters share that hold a block: its type, an object with its type and parameters, or its operator. */
import { type Block, type Chunk, InputError, z } from '@ncflow/core';
import { isBlock, named, type Params, stepOf } from '@ncflow/core/internal';
import { findSpelling, quote, refuse, suggest } from '@ncflow/validation';
import type { Observable, OperatorFunction } from 'rxjs';

export type AnyOperator = OperatorFunction<Chunk, Chunk>;
export type Find = (type: string) => Block;
export interface Use {
  readonly block: Block;
  readonly params: Params;
}

export const blockForms = [
  z.string().min(1),
  z.looseObject({ type: z.string() }),
  z.custom<(input: Observable<never>) => Observable<Chunk>>((value) => typeof value === 'function'),
] as const;

/** A pipe has no registry, so it knows only these by type. */
export function findAmong(exported: readonly unknown[], ownExample: string): Find {
  const blocks = exported.filter(isBlock);
  const types = blocks.map((block) => block.type);
  return (type) =>
    blocks[types.indexOf(findSpelling(type, types) ?? '')] ??
    refuse(
      `unknown block type ${quote(type)}. ${suggest(type, types)} In a pipe, give a block of your own as an operator: ${ownExample}.`,
    );
}

export function readBlock(given: z.output<(typeof blockForms)[number]>, find: Find, example: string): Use {
  if (typeof given === 'string') return { block: find(given), params: {} };
  if (typeof given === 'function') return stepOf(given) ?? refuse(`expected one block, such as ${example}.`);
  const { type, ...params } = given;
  return { block: find(type), params };
}

export function operatorOf(id: string, { block, params }: Use): AnyOperator {
  const operator = (block as unknown as (params: Params) => AnyOperator)(params);
  return (input) => named(id, operator(input));
}

/** Lays whatever is refused at the door of that parameter. */
export function inParameter<Value>(name: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map(({ message, path = [] }) => ({ message, path: [name, ...path] })));
  }
}
