import { connect, forkJoin, type Observable, type ObservedValueOf, type UnaryFunction } from 'rxjs';
import { exposedLike, forked, unexposed } from '../runtime/buffers.js';
import type { EndingOf, Pipe } from './pipe-types.js';
import { withRecipe } from './recipe.js';

type Branches<In> = Record<string, (input: Pipe<In>) => Observable<unknown>>;
type AnyBranches = Record<string, (input: never) => Observable<unknown>>;
type Results<B extends AnyBranches> = { [Name in keyof B]: ObservedValueOf<ReturnType<B[Name]>> };

/** A branch's results as [id, result]. A branch that fans out again joins its name to each of its own with a dash. */
type Entries<Name extends string, End, Inner = EndingOf<End>> = Inner extends object
  ? { [Id in keyof Inner & string]: [`${Name}-${Id}`, Inner[Id]] }[keyof Inner & string]
  : string extends Inner
    ? never
    : [Name, ObservedValueOf<End>];
type AllEntries<B extends AnyBranches> = {
  [Name in keyof B]: Entries<`${Name & (string | number)}`, ReturnType<B[Name]>>;
}[keyof B];
type ById<Entry extends [string, unknown]> = { [E in Entry as E[0]]: E[1] };

/**
 * Feeds one stream to several branches, and gives the last value of each by its name.
 *
 *     samples.pipe(fanOut({ psd: psdSink(), ber: pipe(fftDemod(), demapper(), berSink()) }))
 *
 * RxJS's `pipe` types nine operators. Write a longer branch as `(samples) => samples.pipe(…)`.
 */
export function fanOut<In, B extends AnyBranches>(
  branches: B & Branches<In>,
): UnaryFunction<Observable<In>, Pipe<Results<B>, ById<AllEntries<B>>>> {
  const feed = (input: Observable<In>): Record<string, Observable<unknown>> =>
    Object.fromEntries(Object.entries<Branches<In>[string]>(branches).map(([name, branch]) => [name, branch(input)]));
  return (input) => {
    const results = unexposed(input).pipe(
      forked,
      connect((shared) => forkJoin(feed(exposedLike(input, shared)))),
    ) as Observable<Results<B>>;
    return withRecipe(results, { branches: feed(input) });
  };
}
