type IsAny<T> = 0 extends 1 & T ? true : false;
type Same<A, B> = [A, B, IsAny<A>] extends [B, A, false] ? true : false;

/** `typeOf(value).is<T>(true)` compiles only if the value's type and T each fit the other, and it is not `any`. */
export declare function typeOf<Actual>(value: Actual): { is<Expected>(verdict: Same<Actual, Expected>): void };
