/** What the compiler can know of a flowgraph's results before it runs. */
import type { Block } from '@ncflow/core';
import type { EndingOf } from '@ncflow/core/internal';
import type { BerResult } from '@ncflow/sinks';
import type { Observable, ObservedValueOf } from 'rxjs';
import type { families } from './registry.js';

type ValuesOf<T> = T extends unknown ? T[keyof T] : never;
type BuiltIn = ValuesOf<ValuesOf<typeof families>>;

/** The result of each sink among those blocks, by its type. */
type SinkResults<Blocks> = {
  [B in Blocks as B extends Block ? (string extends B['type'] ? never : B['type']) : never]: B extends (
    ...args: never
  ) => (source: never) => infer End
    ? ObservedValueOf<End>
    : unknown;
};

/** As in the registry, a user's block takes the place of a built-in one. */
type Sinks<Own> = Omit<SinkResults<BuiltIn>, keyof SinkResults<Own>> & SinkResults<Own>;

type OfEntries<Entries, Known> = {
  [Id in keyof Entries as Entries[Id] extends { type: keyof Known } ? Id : never]: Entries[Id] extends {
    type: infer Type extends keyof Known;
  }
    ? Known[Type]
    : never;
};

type OfPipe<Result, Ending> = Ending extends string ? { [Type in Ending]: Result } : Ending;

type ById<Input, Own> =
  Input extends Observable<unknown>
    ? OfPipe<ObservedValueOf<Input>, EndingOf<Input>>
    : Input extends { blocks: infer Entries; connections: unknown }
      ? OfEntries<Entries, Sinks<Own>>
      : unknown;

/** Results are the caller's own. Without `readonly`, they can also be cast to any type that describes a part of them. */
type Writable<T> = T extends (...args: never) => unknown ? T : { -readonly [Key in keyof T]: Writable<T[Key]> };

/** A sink that gives nothing has the result null. */
type Stored<Result> = unknown extends Result ? unknown : Result extends void ? null : Writable<Result>;

type Simulated<Known> = { -readonly [Id in keyof Known as string extends Id ? never : Id]: Stored<Known[Id]> };

/** A closed form counts no bits. */
type ExactBer = Pick<BerResult, 'ber' | 'noiseConvention'> & { closedForm?: string };
type Exact<Known> = {
  [Id in keyof Known]: (Known[Id] extends BerResult ? ExactBer : Known[Id]) | { unavailable: string };
};

/** Any other id is `unknown`. The condition sheds the aliases' names, which a user's declarations could not import. */
type Open<Known> = Known extends unknown ? Known & Record<string, unknown> : never;

/** By sink id. `Own` are the user's blocks. */
export type ResultsOf<Input, Own> = Open<Simulated<ById<Input, Own>>>;
export type ExactResultsOf<Input, Own> = Open<Exact<Simulated<ById<Input, Own>>>>;

/** The option `blocks`, which tells the compiler of the user's sinks. */
export interface OwnBlocks<Own> {
  readonly blocks?: readonly Own[];
}
