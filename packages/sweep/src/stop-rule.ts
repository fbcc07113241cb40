import { type Problem, printWarning, refuse } from '@ncflow/validation';
import type { Limits } from './options.js';

/** An error rate that a rule can judge. One that is expected, and not counted, has no errors. */
export interface ErrorCount {
  readonly errors?: number;
  readonly blockErrors?: number;
  readonly ber?: number;
  readonly interval?: readonly [number, number];
}

/** That of a sink which counts, such as `ber-sink`, or each on the curve of one such as `expected-ber-sink`. */
export function errorCountsOf(result: unknown): ErrorCount[] {
  const { errors, ber, intervals } = Object(result);
  if (typeof errors === 'number') return [result as ErrorCount];
  if (!Array.isArray(ber) || !Array.isArray(intervals)) return [];
  return ber.map((rate, i) => ({ ber: rate, interval: intervals[i] }));
}

export const hasStopRule = ({ minErrors, minBlockErrors, maxWidth }: Limits): boolean =>
  minErrors !== undefined || minBlockErrors !== undefined || maxWidth !== undefined;

/** An expected rate can be too small to have any digits, and is then as sure as it will get. */
const NO_WIDTH = 1e-100;

function relativeWidth({ ber, interval }: ErrorCount): number {
  if (ber === undefined || !interval)
    refuse('maxWidth needs a sink whose result has "ber" and "interval", as ber-sink\'s has.');
  return interval[1] - interval[0] < NO_WIDTH ? 0 : (interval[1] - interval[0]) / ber;
}

/**
 * How many times the symbols so far the rules ask for: they are met when it is 1 or less. Errors and draws grow in
 * proportion to the symbols, and an interval narrows as their square root.
 */
export function shortfall(
  counts: readonly ErrorCount[],
  draws: number,
  { minErrors, minBlockErrors, maxWidth, minDraws }: Limits,
): number {
  if (minBlockErrors && counts.every(({ blockErrors }) => blockErrors === undefined))
    refuse('minBlockErrors needs a ber-sink after a decoder. For a link with no code, use minErrors.');
  if (counts.length === 0)
    refuse('minErrors and maxWidth need a sink that counts errors. Add a ber-sink, or limit the symbols alone.');
  if (minErrors && counts.every(({ errors }) => errors === undefined))
    refuse('minErrors needs a sink that counts errors. An expected error rate has none to count, so use maxWidth.');
  const needs = counts.flatMap((count) => [
    minErrors && count.errors !== undefined ? minErrors / count.errors : 0,
    minBlockErrors && count.blockErrors !== undefined ? minBlockErrors / count.blockErrors : 0,
    maxWidth ? (relativeWidth(count) / maxWidth) ** 2 : 0,
  ]);
  return Math.max(minDraws / draws, ...needs);
}

const SYMBOL_LIMIT = 'points reached the symbol limit before enough errors or channel draws.';

export const symbolLimitWarning = (short: number, points: number): Problem => ({
  message: `${short} of ${points} ${SYMBOL_LIMIT}`,
});

/** For a sweep whose rule only spares the easy points, so that the others are meant to take all the symbols. */
export const exceptSymbolLimit =
  (onWarning: (warning: Problem) => void = printWarning) =>
  (warning: Problem): void => {
    if (!warning.message.endsWith(SYMBOL_LIMIT)) onWarning(warning);
  };
