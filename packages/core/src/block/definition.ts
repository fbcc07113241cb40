import type { ComplexMatrix, Random } from '@ncflow/dsp';
import type { Link } from '@ncflow/link';
import type { z } from 'zod';
import type { Allocate } from '../runtime/buffers.js';
import type { Run } from '../runtime/run.js';
import type { Batch, Chunk, Kind, Stream, TagName } from '../stream/chunk.js';
import type { Chart, Figure } from './chart.js';

export type Shape = z.ZodRawShape;
export type Params<S extends Shape = Shape> = z.output<z.ZodObject<S>>;

/** What a block is told when it starts. */
export interface BlockContext {
  /** The stream that comes in; for a source, the one that it starts. */
  readonly stream: Stream;
  /** That stream's link. Reading it refuses a stream that has none. */
  readonly link: Link;
  /** The names of its side inputs that are connected. */
  readonly connected: readonly string[];
  /** Random numbers that no other block, seed or trial shares. */
  readonly random: Random;
  /** Stops with an error that the user can mend, naming the parameter at fault if there is one. */
  refuse(message: string, parameter?: string): never;
  warn(message: string): void;
  /** @internal */
  readonly run: Run;
  /** @internal Registers what to undo when the block's subscription ends. */
  onEnd(undo: () => void): void;
  /** @internal An array to fill and return, with any contents. It may be the last one again: see `borrows`. */
  readonly outputBuffer: Allocate;
  /** @internal The same for an array that rides on as a tag, and so may be seen by any later block. */
  readonly tagBuffer: Allocate;
}

/** Inputs beside the main one, `in`. The kernel gets from each the symbols that match the main chunk's. */
export type SideInputs = Readonly<Record<string, { readonly kind: Kind; readonly optional?: boolean }>>;
export type SideChunks<Sides extends SideInputs> = { readonly [Port in keyof Sides]?: Chunk<Sides[Port]['kind']> };

/** What a block changes about its stream. */
export type StreamChanges = Partial<Omit<Stream, 'kind' | 'tags'>>;
type Emitted<K extends Kind> = Batch<K> | readonly Batch<K>[] | undefined;

export interface SourceKernel<Out extends Kind> {
  readonly stream?: StreamChanges;
  /** How many symbols will come, if that is known. It gives the progress. */
  readonly symbolCount?: number;
  /** @internal The same in samples, for a source that has no link. */
  readonly sampleCount?: number;
  batches(): Iterable<Batch<Out>> | AsyncIterable<Batch<Out>>;
}

/** A smoother that adds shapes · (endᴴ x_{i−1} − startᴴ x_i) at each join, with a start for each symbol of the CP pattern. */
export interface Transition {
  readonly shapes: ComplexMatrix;
  readonly end: ComplexMatrix;
  readonly starts: readonly ComplexMatrix[];
}

export interface ProcessorKernel<In extends Kind, Out extends Kind, Sides extends SideInputs> {
  readonly stream?: StreamChanges;
  /** Its cost: the real multiplications that it makes for each symbol. */
  readonly operations?: number;
  /** @internal For export. */
  readonly transition?: Transition;
  process(chunk: Chunk<In>, sides: SideChunks<Sides>): Emitted<Out>;
  /** What is still held when the input ends. */
  flush?(): Emitted<Out>;
}

export type Kernel<In extends Kind, Out extends Kind = In> = ProcessorKernel<In, Out, Record<never, never>>;

export interface SinkKernel<In extends Kind, Tally, Sides extends SideInputs> {
  /** The longest stretch, in samples, that it needs in one piece. A sweep makes its trials several times as long. */
  readonly span?: number;
  /** If it returns a promise, the source waits for it. */
  process(chunk: Chunk<In>, sides: SideChunks<Sides>): unknown;
  /** All that was counted, as plain JSON. */
  flush(): Tally | Promise<Tally>;
  /** Puts output in place. It is called only when every sink of the flowgraph has been flushed. */
  commit?(): unknown;
  /** Cleans up after a run that failed or was stopped. */
  discard?(): void;
}

interface Common<S extends Shape> {
  /** The name in JSON: lower case, with dashes. */
  readonly type: string;
  readonly description: string;
  /** A zod schema for each parameter. Give its `description` and `unit` with `.meta()`. */
  readonly params?: S;
}

interface Consumer<In extends Kind, Sides extends SideInputs> {
  readonly input: In | readonly In[];
  readonly sideInputs?: Sides;
  /** Tags that must come with the input. */
  readonly needs?: readonly TagName[];
  /**
   * @internal The kernel neither keeps nor passes on its input's `data`, and is done with it on return.
   * The block before may then fill the same `outputBuffer` again, since no user's code can see it.
   * False says that the data goes on as a tag. Either way, the kernel keeps no part of a chunk, tags included.
   * A block that does not state it, as users' blocks do not, may keep anything, and its output is checked for NaN.
   */
  readonly borrows?: boolean;
}

interface Producer {
  /** Tags that the block adds. */
  readonly provides?: readonly TagName[];
}

// `create` is also called to check a flowgraph that is not run, so it must leave nothing behind.

export interface SourceDefinition<S extends Shape = Shape, Out extends Kind = Kind> extends Common<S>, Producer {
  readonly input?: undefined;
  readonly output: Out;
  create(params: Params<S>, context: BlockContext): SourceKernel<Out>;
}

export interface ProcessorDefinition<
  S extends Shape = Shape,
  In extends Kind = Kind,
  Out extends Kind | 'same' = Kind | 'same',
  Sides extends SideInputs = SideInputs,
> extends Common<S>,
    Consumer<In, Sides>,
    Producer {
  /** `same` gives whichever kind came in. */
  readonly output: Out;
  /** It leaves the waveform as it is, so the tag `ifftPoints` still holds after it. */
  readonly keepsWaveform?: boolean;
  create(params: Params<S>, context: BlockContext): ProcessorKernel<In, Out extends Kind ? Out : In, Sides>;
}

export interface SinkDefinition<
  S extends Shape = Shape,
  In extends Kind = Kind,
  Tally = unknown,
  Result = unknown,
  Sides extends SideInputs = SideInputs,
> extends Common<S>,
    Consumer<In, Sides> {
  readonly output?: undefined;
  create(params: Params<S>, context: BlockContext): SinkKernel<In, Tally, Sides>;
  /** Joins the tallies of independent trials. A sweep needs it. */
  merge?(a: Tally, b: Tally): Tally;
  /** Turns a tally into what the user gets, as plain JSON. By default, the tally itself. */
  result?(tally: Tally, params: Params<S>, stream: Stream): Result;
  charts?(result: Result): readonly Chart[];
  /** The numbers in its result that a sweep draws against what it varies. By default, all of them. */
  readonly figures?: Readonly<Record<string, Figure>>;
}

export type Definition = SourceDefinition | ProcessorDefinition | SinkDefinition;

export const isSource = (definition: Definition): definition is SourceDefinition => definition.input === undefined;
export const isSink = (definition: Definition): definition is SinkDefinition => definition.output === undefined;

export interface Port {
  readonly name: string;
  readonly kinds: readonly Kind[];
  readonly optional: boolean;
}

export function inputPorts(definition: Definition): Port[] {
  if (isSource(definition)) return [];
  const sides = Object.entries(definition.sideInputs ?? {});
  return [
    { name: 'in', kinds: [definition.input].flat(), optional: false },
    ...sides.map(([name, { kind, optional = false }]) => ({ name, kinds: [kind], optional })),
  ];
}
