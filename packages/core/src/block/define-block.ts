import type { LinkSpec } from '@ncflow/link';
import { inBlock } from '@ncflow/validation';
import type { Observable, OperatorFunction } from 'rxjs';
import { z } from 'zod';
import type { Chunk, Kind } from '../stream/chunk.js';
import { checkDefinition } from './check-definition.js';
import { type CompositeDefinition, withParts } from './composite.js';
import type {
  Block,
  Definition,
  Params,
  ProcessorDefinition,
  Shape,
  SideInputs,
  SinkDefinition,
  SourceDefinition,
} from './definition.js';
import { toOperator } from './operator.js';
import type { Pipe } from './pipe-types.js';

type Takes<In extends Kind> = { readonly input: In | readonly In[] };
type None = Record<never, never>;
type Given<S extends Shape> = keyof S extends never ? None : z.input<z.ZodObject<S>>;
type Connected<Sides extends SideInputs> = { readonly [Port in keyof Sides]?: Observable<Chunk<Sides[Port]['kind']>> };
/** The argument may be left out when nothing in it is required. */
type Args<Options> = None extends Options ? [options?: Options] : [options: Options];
/** Only samples can do without a link. */
type Start<Out extends Kind> = {
  /** Picks every random number of the run. By default, 1. */
  seed?: number;
} & (Out extends 'samples' ? Partial<Linked> : Linked);
interface Linked {
  /**
   * The OFDM signal: a preset's name such as `'lte-20'`, its fields, or a preset with some of them changed.
   * Its own link, in place of the flowgraph's if it is in one.
   */
  link: LinkSpec;
}

/** What `defineBlock` gives for a block with no input. */
export interface SourceBlock<S extends Shape, Out extends Kind> extends Block {
  (...args: Args<Given<S> & Start<Out>>): Pipe<Chunk<Out>>;
}

/** What `defineBlock` gives for a block with an input and an output. */
export interface ProcessorBlock<S extends Shape, In extends Kind, Out extends Kind, Sides extends SideInputs>
  extends Block {
  (...args: Args<Given<S> & Connected<Sides>>): OperatorFunction<Chunk<In>, Chunk<Out>>;
}

/** What `defineBlock` gives for a block whose output is of its input's kind. */
export interface SameKindBlock<S extends Shape, In extends Kind, Sides extends SideInputs> extends Block {
  <K extends In>(...args: Args<Given<S> & Connected<Sides>>): OperatorFunction<Chunk<K>, Chunk<K>>;
}

/** What `defineBlock` gives for a block that ends in a result. */
export interface SinkBlock<
  S extends Shape,
  In extends Kind,
  Result,
  Sides extends SideInputs,
  Type extends string = string,
> extends Block {
  readonly type: Type;
  (...args: Args<Given<S> & Connected<Sides>>): (source: Observable<Chunk<In>>) => Pipe<Result, Type>;
}

/** Defines a source (only `output`), a processor (both) or a sink (only `input`). See docs/writing-a-block.md. */
export function defineBlock<In extends Kind, Out extends Kind, S extends Shape = None, Sides extends SideInputs = None>(
  definition: ProcessorDefinition<S, In, Out, Sides>,
): ProcessorBlock<S, In, Out, Sides>;
export function defineBlock<In extends Kind, S extends Shape = None, Sides extends SideInputs = None>(
  definition: ProcessorDefinition<S, In, 'same', Sides>,
): SameKindBlock<S, In, Sides>;
export function defineBlock<Out extends Kind, S extends Shape = None>(
  definition: SourceDefinition<S, Out>,
): SourceBlock<S, Out>;
export function defineBlock<
  In extends Kind,
  Tally,
  Result = Tally,
  S extends Shape = None,
  Sides extends SideInputs = None,
  Type extends string = string,
>(
  definition: SinkDefinition<S, In, Tally, Result, Sides> & { readonly type: Type },
): SinkBlock<S, In, Result, Sides, Type>;
export function defineBlock<In extends Kind, Out extends Kind, S extends Shape = None, Sides extends SideInputs = None>(
  definition: CompositeDefinition<S, OperatorFunction<Chunk<NoInfer<In>>, Chunk<NoInfer<Out>>>, Sides> &
    Takes<In> & { readonly output: Out },
): ProcessorBlock<S, In, Out, Sides>;
export function defineBlock<Out extends Kind, S extends Shape = None>(
  definition: CompositeDefinition<S, Observable<Chunk<NoInfer<Out>>>, None> & {
    readonly input?: undefined;
    readonly output: Out;
  },
): SourceBlock<S, Out>;
export function defineBlock<In extends Kind, Result, S extends Shape = None, Sides extends SideInputs = None>(
  definition: CompositeDefinition<S, OperatorFunction<Chunk<NoInfer<In>>, Result>, Sides> &
    Takes<In> & { readonly output?: undefined },
): SinkBlock<S, In, Result, Sides>;
export function defineBlock(given: object): Block {
  const definition = withParts(checkDefinition(given as Definition));
  const schema = z.strictObject(definition.params ?? {});
  const make = (options: Params = {}): unknown => inBlock(definition.type, () => toOperator(block, options));
  const block: Block = Object.assign(make, { type: definition.type, definition, schema });
  return block;
}
