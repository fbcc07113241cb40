import { refuse } from '@ncflow/validation';
import type { Limits } from './options.js';

/** The result of a sink that counts errors, such as `ber-sink`. */
export interface ErrorCount {
  readonly errors: number;
  readonly blockErrors?: number;
  readonly ber?: number;
  readonly interval?: readonly [number, number];
}

export const isErrorCount = (result: unknown): result is ErrorCount =>
  typeof (result as ErrorCount | undefined)?.errors === 'number';

export const hasStopRule = ({ minErrors, minBlockErrors, maxWidth }: Limits): boolean =>
  minErrors !== undefined || minBlockErrors !== undefined || maxWidth !== undefined;

function relativeWidth({ ber, interval }: ErrorCount): number {
  if (ber === undefined || !interval)
    refuse('maxWidth needs a sink whose result has "ber" and "interval", as ber-sink\'s has.');
  return (interval[1] - interval[0]) / ber;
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
  const needs = counts.flatMap((count) => [
    minErrors ? minErrors / count.errors : 0,
    minBlockErrors && count.blockErrors !== undefined ? minBlockErrors / count.blockErrors : 0,
    maxWidth ? (relativeWidth(count) / maxWidth) ** 2 : 0,
  ]);
  return Math.max(minDraws / draws, ...needs);
}
