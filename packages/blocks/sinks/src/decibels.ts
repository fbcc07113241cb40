/** JSON has no infinities, so ±1000 dB stand for them. */
export const LIMIT_DB = 1000;

export function ratioDb(numerator: number, denominator: number = 1): number {
  if (numerator === 0) return -LIMIT_DB;
  return Math.max(-LIMIT_DB, Math.min(LIMIT_DB, 10 * Math.log10(numerator / denominator)));
}

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
