import type { LinkSpec } from '@ncflow/link';
import { createLink } from '@ncflow/link';
import { inBlock, parseParams, refuse } from '@ncflow/validation';
import { concatMap, defer, isObservable, type Observable, type OperatorFunction, take } from 'rxjs';
import { exposed, exposedLike, unexposed } from '../runtime/buffers.js';
import { createRun, seedSchema } from '../runtime/run.js';
import { type SinkOutcome, sinkResult } from '../runtime/sink.js';
import type { Opening } from '../runtime/source.js';
import { wire } from '../runtime/wire.js';
import type { Chunk } from '../stream/chunk.js';
import { composed, startOn } from './composite.js';
import {
  type Block,
  type Definition,
  inputPorts,
  isSink,
  isSource,
  type Params,
  type ProcessorDefinition,
  type SinkDefinition,
  type SourceDefinition,
} from './definition.js';
import { withRecipe } from './recipe.js';

/** The same stream, to carry another recipe. */
const ownCopy = (made: Observable<unknown>): Observable<never> =>
  exposedLike(
    made,
    defer(() => unexposed(made)),
  ) as Observable<never>;

function wireOne(
  definition: Definition,
  params: Params,
  given: Readonly<Record<string, Observable<Chunk>>>,
  open?: () => Opening,
): { chunks: Observable<Chunk>; outcome: Observable<SinkOutcome> } {
  const inputs = Object.fromEntries(Object.keys(given).map((port) => [port, port]));
  const { outputs, sinks } = wire([{ id: '', name: definition.type, definition, params, inputs }], { given, open });
  return { chunks: outputs.get('') as Observable<Chunk>, outcome: sinks.get('') as Observable<SinkOutcome> };
}

function toSource(block: Block, definition: SourceDefinition, options: Params): Observable<Chunk> {
  const { link: spec, seed: givenSeed, ...rest } = options;
  const link = spec === undefined && definition.output === 'samples' ? undefined : createLink(spec as LinkSpec);
  const seed = parseParams(seedSchema, givenSeed, ['seed']);
  const params = parseParams(block.schema, rest);
  const chunks = definition.parts
    ? ownCopy(composed(definition, params, {}, { start: { link: link as LinkSpec, seed } }))
    : exposed(wireOne(definition, params, {}, () => ({ link, run: createRun({ seed }) })).chunks);
  return withRecipe(chunks, { block, params: rest, inputs: {}, start: { link, seed } });
}

function toConsumer(
  block: Block,
  definition: ProcessorDefinition | SinkDefinition,
  options: Params,
): OperatorFunction<Chunk, unknown> {
  const rest = { ...options };
  const sides: Record<string, Observable<Chunk>> = {};
  for (const { name, optional } of inputPorts(definition).slice(1)) {
    if (isObservable(rest[name])) sides[name] = rest[name] as Observable<Chunk>;
    else if (!optional || rest[name] !== undefined) refuse('this port takes an Observable of chunks.', name);
    delete rest[name];
  }
  const params = parseParams(block.schema, rest);

  return (input) => {
    const inputs = { in: unexposed(input), ...sides };
    const recipe = { block, params: rest, inputs: { in: input, ...sides } };
    if (definition.parts) {
      const made = inBlock(definition.type, () =>
        composed(definition, params, recipe.inputs as never, { start: startOn() }),
      );
      return withRecipe(ownCopy(made), recipe);
    }
    if (isSink(definition)) {
      const conclude = async ({ tally, stream, commit }: SinkOutcome): Promise<unknown> => {
        const result = sinkResult(definition, params, tally, stream, definition.type);
        await commit();
        return result;
      };
      return withRecipe(wireOne(definition, params, inputs).outcome.pipe(concatMap(conclude), take(1)), recipe);
    }
    return withRecipe(exposed(wireOne(definition, params, inputs).chunks), recipe);
  };
}

/** A block as it is used in a pipe: an Observable if it is a source, or else an operator. */
export function toOperator(block: Block, options: Params): unknown {
  const { definition } = block;
  return isSource(definition) ? toSource(block, definition, options) : toConsumer(block, definition, options);
}
