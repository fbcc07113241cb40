import type { ComplexMatrix, Random } from '@ncflow/dsp';
import type { Link } from '@ncflow/link';
import type { z } from 'zod';
import type { Run } from '../runtime/run.js';
import type { Allocate, AnyTagName, Batch, Chunk, Data, Kind, Stream, Tags } from '../stream/chunk.js';
import type { Chart, Figure } from './chart.js';
import type { Role } from './role.js';
import type { Verdict } from './verdict.js';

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
  /** The streams that come in on those. */
  readonly sides: Readonly<Record<string, Stream>>;
  /** Random numbers that no other block, seed or trial shares. */
  readonly random: Random;
  /** Stops with an error that the user can mend, naming the parameter at fault if there is one. */
  refuse(message: string, parameter?: string): never;
  warn(message: string): void;
  /** An array for the block to fill and return, as its data or as a tag. It may hold anything. */
  readonly allocate: Allocate;
  /** @internal An array for the block's answer to this chunk: the chunk's own data, if nobody else will read that. */
  overwrite<K extends Kind>(chunk: Chunk<K>): Data<K>;
  /** @internal Tells forms what the parameters came to, for defaults that depend on the stream. It changes nothing. */
  settle(values: Params): void;
  /** @internal All that `settle` was told. */
  readonly settled: Params;
  /** @internal */
  readonly run: Run;
  /** @internal Registers what to undo when the block's subscription ends. */
  onEnd(undo: () => void): void;
}

/** Inputs beside the main one, `in`. The kernel gets from each what matches the main chunk: as many samples, or else the same symbols. */
export type SideInputs = Readonly<Record<string, { readonly kind: Kind; readonly optional?: boolean }>>;
export type SideChunks<Sides extends SideInputs> = { readonly [Port in keyof Sides]?: Chunk<Sides[Port]['kind']> };

/** What a block changes about its stream. */
export type StreamChanges = Partial<Omit<Stream, 'kind' | 'tags'>>;

/** Any number of samples that carry on from the last. The runtime cuts them into the input's symbols. */
export interface Samples {
  readonly data: Float64Array;
  readonly symbolCount?: undefined;
  /** Those of the chunk that has just come in, if they are to change. */
  readonly tags?: Tags;
}
type Emitted<K extends Kind> = Batch<K> | readonly Batch<K>[] | (K extends 'samples' ? Samples : never) | undefined;

export interface SourceKernel<Out extends Kind> {
  readonly stream?: StreamChanges;
  /** How many symbols will come, if that is known. It gives the progress. */
  readonly symbolCount?: number;
  /** The same in samples, for a source that sends no symbols. Infinity says that it never stops. */
  readonly sampleCount?: number;
  batches(): Iterable<Batch<Out>> | AsyncIterable<Batch<Out>>;
}

/** What a smoother adds at each join: shapes · (how the last symbol ended − how this one starts). */
export interface Transition {
  /** A row for each sample from `lead` before the join on, and a column for each thing that is measured. */
  readonly shapes: ComplexMatrix;
  /** A row for each used subcarrier: endᴴ x measures a symbol with the points x at its end. */
  readonly end: ComplexMatrix;
  /** How many rows of `shapes` come before the join. By default, none. */
  readonly lead?: number;
  /** Needed with a lead, since nothing is sent before sample 0: the transition from silence, with no lead. */
  readonly opening?: Pick<Transition, 'shapes' | 'end'>;
}

export interface ProcessorKernel<In extends Kind, Out extends Kind, Sides extends SideInputs> {
  readonly stream?: StreamChanges;
  /** Its cost: the real multiplications that it makes for each symbol. */
  readonly operations?: number;
  /** Samples out for each sample in. The link follows where its FFT and CPs stay whole, and is lost elsewhere. */
  readonly rateRatio?: number;
  /** How many samples of its output lie between an input and the last of its effect. A sweep waits that long. */
  readonly delaySamples?: number;
  /** A block that may end its stream has this, and sets it when it wants no more. */
  readonly isDone?: boolean;
  /** @internal Its symbols are not those of its input, so these are all the tags that they have. */
  readonly ownTags?: readonly AnyTagName[];
  /** @internal It passes its input on as it is. */
  readonly isIdle?: boolean;
  /** @internal */
  readonly role?: Role;
  /** All that it does is add this, so `ncflow export` can write it out. `transitionKernel` sets it. */
  readonly transition?: Transition;
  process(chunk: Chunk<In>, sides: SideChunks<Sides>): Emitted<Out>;
  /** What is still held when the input ends. */
  flush?(): Emitted<Out>;
}

/** What `create` returns for a block that takes one stream and gives one. */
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

/**
 * Marks a block as a way to shape the spectrum, for `compare`, `design`, the demos and the studio. Its `input` is its
 * place: subcarriers come before the IFFT, symbols after it, and samples after the CP.
 */
export interface Scheme<S extends Shape = Shape> {
  /** What charts and tables call it. */
  readonly name: string;
  /** Lower ranks are listed first, and those with none last. */
  readonly rank?: number;
  /** @internal Its turn in `design`, if that is not its rank. A cheap scheme that goes first spares dear ones. */
  readonly searchRank?: number;
  /** The settings that `compare` shows. By default, its defaults. */
  compare?(link: Link): readonly Partial<z.input<z.ZodObject<S>>>[];
  /** The settings that `design` tries: lists in which each costs more than the last, and leaks less. */
  search?(link: Link, goal: { readonly hasMask: boolean }): readonly (readonly Partial<z.input<z.ZodObject<S>>>[])[];
}

/** What `defineBlock` returns: a function that makes the operator, and that a flowgraph can name by its type. */
export interface Block {
  readonly type: string;
  /** @internal */
  readonly definition: Definition;
  /** @internal */
  readonly schema: z.ZodObject;
}

export const isBlock = (value: unknown): value is Block => typeof value === 'function' && 'definition' in value;

/** One use of a block, with its parameters as they were given. */
export interface Step {
  readonly id: string;
  readonly block: Block;
  readonly params: Params;
  /** That of a source. */
  readonly link?: Link;
  /** The id that feeds each connected port. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** The inside of a block that is made of blocks. The names of its input ports stand for what comes in on them. */
export interface Parts {
  /** Each comes after those that feed it. */
  readonly steps: readonly Step[];
  readonly output?: string;
}

interface Common<S extends Shape> {
  /** The name in JSON: lower case, with dashes. */
  readonly type: string;
  readonly description: string;
  /** A zod schema for each parameter. Give its `description` and `unit` with `.meta()`. */
  readonly params?: S;
  /** @internal It came through `kit.ts`. */
  readonly isBuiltIn?: boolean;
  /** @internal What it is made of, if it is made of blocks. `find` knows the flowgraph's blocks by type. */
  parts?(params: Params<S>, find: (type: string) => Block, connected: readonly string[], link?: Link): Parts;
}

interface Consumer<In extends Kind, Sides extends SideInputs> {
  readonly input: In | readonly In[];
  readonly sideInputs?: Sides;
  /** Tags that must come with the input. */
  readonly needs?: readonly AnyTagName[];
}

interface Producer {
  /** Tags that the block adds. */
  readonly provides?: readonly AnyTagName[];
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
  /** It decides or estimates from what it receives, so noise changes what it does. `expected-ber-sink` cannot follow it. */
  readonly decides?: boolean;
  /** Tags that are no longer true after it. */
  readonly drops?: readonly AnyTagName[];
  readonly scheme?: Scheme<S>;
  create(params: Params<S>, context: BlockContext): ProcessorKernel<In, Out extends Kind ? Out : In, Sides>;
}

interface Uncharted {
  /** @internal A sweep draws no chart of it. */
  readonly isUncharted?: boolean;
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
  /** The numbers in its result that reports lead with, and that a sweep draws, the chief one first. By default, all. */
  readonly figures?: Readonly<Record<string, Figure & Uncharted>>;
  /** For a sink that tests something: what a report says first. Nothing, if this result holds no test. */
  verdict?(result: Result): Verdict | undefined;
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

/** Where in a transmitter a block goes: on the latest kind of stream that it takes, and gives back. */
export function placeOf(definition: Definition): Kind | undefined {
  const kinds = isSink(definition) ? [] : (inputPorts(definition)[0]?.kinds ?? []);
  const place = (['samples', 'symbols', 'subcarriers'] as const).find((kind) => kinds.includes(kind));
  return definition.output === 'same' || definition.output === place ? place : undefined;
}

export const schemeOf = (definition: Definition): Scheme | undefined => (definition as ProcessorDefinition).scheme;
