import { connect, forkJoin, type Observable, type ObservedValueOf, type OperatorFunction } from 'rxjs';
import { exposedLike, unexposed } from '../runtime/buffers.js';
import { withRecipe } from './recipe.js';

type Branches<In> = Record<string, (input: Observable<In>) => Observable<unknown>>;
type Results<B extends Branches<never>> = { [Name in keyof B]: ObservedValueOf<ReturnType<B[Name]>> };

/**
 * Feeds one stream to several branches, and gives the last value of each by its name.
 *
 *     samples.pipe(fanOut({ psd: psdSink(), ber: pipe(fftDemod(), demapper(), berSink()) }))
 */
export function fanOut<In, B extends Branches<never>>(branches: B & Branches<In>): OperatorFunction<In, Results<B>> {
  const feed = (input: Observable<In>): Record<string, Observable<unknown>> =>
    Object.fromEntries(Object.entries<Branches<In>[string]>(branches).map(([name, branch]) => [name, branch(input)]));
  return (input) => {
    const results = unexposed(input).pipe(
      connect((shared) => forkJoin(feed(exposedLike(input, shared)))),
    ) as Observable<Results<B>>;
    return withRecipe(results, { branches: feed(input) });
  };
}
