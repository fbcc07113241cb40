/** A result that is a curve of error rates, as `expected-ber-sink` gives. Its lists are its figures, however long. */
interface ErrorCurve {
  readonly ebN0Db: readonly number[];
  readonly ber: readonly number[];
  readonly intervals: readonly (readonly [number, number])[];
}

export const isErrorCurve = (result: unknown): result is ErrorCurve =>
  ['ebN0Db', 'ber', 'intervals'].every((name) => Array.isArray(Object(result)[name]));

/** For a table: such a curve as a named figure and interval for each Eb/N0. Any other result stays as it is. */
export function withCurveSpelledOut(result: unknown): unknown {
  if (!isErrorCurve(result)) return result;
  const { ebN0Db, ber, intervals, ...rest } = result;
  const figures = ebN0Db.flatMap((level, i) => [
    [`ber@${level}dB`, ber[i]],
    [`ber@${level}dB.interval`, intervals[i]],
  ]);
  return { ...Object.fromEntries(figures), ...rest };
}
