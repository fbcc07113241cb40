/**
 * RxJS types a pipe of up to nine operators, and lets anything follow them. A link has more, so sources give a `Pipe`.
 * It exists only for the compiler: at run time it is a plain Observable.
 */
import type { Observable, OperatorFunction } from 'rxjs';

declare const ending: unique symbol;

/** What names a pipe's results when it runs as a flowgraph: its sink's type, or `fanOut`'s results by their ids. */
interface Ended<Ending> {
  readonly [ending]?: Ending;
}
export type EndingOf<Piped> = Piped extends Ended<infer Ending> ? Ending : unknown;

/** T, as a weaker hint than the output before it. A mismatch is then blamed on the operator that cannot take T. */
type Taken<T> = [T] extends [never] ? never : T;
type Op<In, Out> = OperatorFunction<Taken<In>, Out>;

/** An operator that may be the last of its pipe. */
type Last<In, Out, Ending> = (source: Observable<Taken<In>>) => Observable<Out> & Ended<Ending>;

// biome-ignore lint/suspicious/noExplicitAny: as in RxJS, only `any` fits both ends of every operator.
type AnyOp = OperatorFunction<any, any>;

/** What an operator gives for T. One that gives what it takes, as `awgn` and `take` do, passes T on. */
type Output<T, Operator> =
  Operator extends OperatorFunction<infer In, infer Out> ? ([In, Out, T] extends [Out, In, In] ? T : Out) : unknown;

/** The operators themselves if each fits the one before, or else operators that would. */
type Checked<T, Rest extends AnyOp[]> = [Rest] extends [Fitting<T, Rest>] ? Rest : Fitting<T, Rest>;
type Fitting<T, Rest> = Rest extends [infer First, ...infer Others]
  ? [Op<T, unknown>, ...Fitting<Output<T, First>, Others>]
  : AnyOp[];

/** The pipe that they make. `infer` keeps the type that the caller hopes for from becoming T. */
type After<T, Ending, Rest> = Rest extends [infer First extends AnyOp, ...infer Others]
  ? After<Output<T, First>, EndingOf<ReturnType<First>>, Others>
  : [Rest, T] extends [[], infer Value]
    ? Pipe<Value, Ending>
    : Pipe<unknown>;

/** An Observable whose `pipe` checks the order of any number of operators. Either may stand for the other. */
// biome-ignore format: the signatures read as a table.
export interface Pipe<T, Ending = unknown> extends Observable<T>, Ended<Ending> {
  pipe(): Pipe<T, Ending>;
  pipe<A, N = unknown>(last: Last<T, A, N>): Pipe<A, N>;
  pipe<A, B, N = unknown>(a: Op<T, A>, last: Last<A, B, N>): Pipe<B, N>;
  pipe<A, B, C, N = unknown>(a: Op<T, A>, b: Op<A, B>, last: Last<B, C, N>): Pipe<C, N>;
  pipe<A, B, C, D, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, last: Last<C, D, N>): Pipe<D, N>;
  pipe<A, B, C, D, E, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, d: Op<C, D>, last: Last<D, E, N>): Pipe<E, N>;
  pipe<A, B, C, D, E, F, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, d: Op<C, D>, e: Op<D, E>, last: Last<E, F, N>): Pipe<F, N>;
  pipe<A, B, C, D, E, F, G, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, d: Op<C, D>, e: Op<D, E>, f: Op<E, F>, last: Last<F, G, N>): Pipe<G, N>;
  pipe<A, B, C, D, E, F, G, H, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, d: Op<C, D>, e: Op<D, E>, f: Op<E, F>, g: Op<F, G>, last: Last<G, H, N>): Pipe<H, N>;
  pipe<A, B, C, D, E, F, G, H, I, N = unknown>(a: Op<T, A>, b: Op<A, B>, c: Op<B, C>, d: Op<C, D>, e: Op<D, E>, f: Op<E, F>, g: Op<F, G>, h: Op<G, H>, last: Last<H, I, N>): Pipe<I, N>;
  // Only an operator with a type parameter of its own can tell its callback what comes in, so the first 32 have one.
  pipe<
    T1, T2, T3, T4, T5, T6, T7, T8, T9,
    T10 = T9, T11 = T10, T12 = T11, T13 = T12, T14 = T13, T15 = T14, T16 = T15, T17 = T16, T18 = T17,
    T19 = T18, T20 = T19, T21 = T20, T22 = T21, T23 = T22, T24 = T23, T25 = T24, T26 = T25, T27 = T26,
    T28 = T27, T29 = T28, T30 = T29, T31 = T30, T32 = T31, N = unknown, Rest extends AnyOp[] = AnyOp[],
  >(
    op1: Op<T, T1>, op2: Op<T1, T2>, op3: Op<T2, T3>, op4: Op<T3, T4>,
    op5: Op<T4, T5>, op6: Op<T5, T6>, op7: Op<T6, T7>, op8: Op<T7, T8>,
    op9: Op<T8, T9>, op10: Last<T9, T10, N>, op11?: Last<T10, T11, N>, op12?: Last<T11, T12, N>,
    op13?: Last<T12, T13, N>, op14?: Last<T13, T14, N>, op15?: Last<T14, T15, N>, op16?: Last<T15, T16, N>,
    op17?: Last<T16, T17, N>, op18?: Last<T17, T18, N>, op19?: Last<T18, T19, N>, op20?: Last<T19, T20, N>,
    op21?: Last<T20, T21, N>, op22?: Last<T21, T22, N>, op23?: Last<T22, T23, N>, op24?: Last<T23, T24, N>,
    op25?: Last<T24, T25, N>, op26?: Last<T25, T26, N>, op27?: Last<T26, T27, N>, op28?: Last<T27, T28, N>,
    op29?: Last<T28, T29, N>, op30?: Last<T29, T30, N>, op31?: Last<T30, T31, N>, op32?: Last<T31, T32, N>,
    ...rest: Checked<T32, Rest>
  ): After<T32, N, Rest>;
}
