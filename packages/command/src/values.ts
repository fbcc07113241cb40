/** Numbers, lists and ranges as they are typed on a command line. */
import { InputError } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { parseValue } from '@ncflow/flowgraph/internal';
import { readNumber } from '@ncflow/validation';
import { InvalidArgumentError } from 'commander';
import { printWarning } from './progress.js';

const MAX_VALUES = 10_000;

export function parseNumber(text: string): number {
  const value = readNumber(text);
  if (value === undefined) throw new InvalidArgumentError('Give a number, such as 144, 1e5 or 30.72M.');
  return value;
}

/** Splits at the commas that are outside brackets and quotes. */
function parseList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    depth += Number('[{'.includes(token)) - Number(']}'.includes(token));
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

/** START:STEP:END, with END included if a step lands on it. */
function parseRange(text: string): number[] {
  const parts = text.split(':').map(parseNumber);
  if (parts.length !== 3) throw new InvalidArgumentError('Write a range as START:STEP:END, such as 0:5:40.');
  const [start, step, end] = parts;
  const count = Math.floor((end - start) / step + 1e-9) + 1;
  if (step === 0 || !(count >= 1))
    throw new InvalidArgumentError(`Steps of ${step} do not lead from ${start} to ${end}.`);
  if (count > MAX_VALUES) throw new InvalidArgumentError(`That is ${count} values, and the limit is ${MAX_VALUES}.`);
  if (count === 1 && start !== end)
    printWarning({ message: `the range ${text} holds only ${start}. A range is START:STEP:END, such as 0:5:40.` });
  // Rounding keeps 0.1 + 0.2 at 0.3.
  const decimals = Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(Math.abs(step)))));
  return Array.from({ length: count }, (_, i) => Number((start + i * step).toFixed(decimals)) + 0);
}

const isRange = (item: string): boolean =>
  item.includes(':') && item.split(':').every((part) => part === '' || readNumber(part) !== undefined);

/** A list of values and ranges, such as `0:5:30,33,36`. `parseItem` reads each item that is not a range. */
export function parseValues<Value>(text: string, parseItem: (item: string) => Value): (Value | number)[] {
  return parseList(text).flatMap((item): (Value | number)[] => (isRange(item) ? parseRange(item) : [parseItem(item)]));
}

export function readBlock(text: string, flag: string): BlockEntry {
  const value = parseValue(text, flag);
  const block = (typeof value === 'string' ? { type: value } : value) as BlockEntry | null;
  if (typeof block?.type === 'string') return block;
  const message = `give a block's type, or JSON with one, such as '{"type":"wola","length":72}'.`;
  throw new InputError([{ file: `${flag} ${text}`, message }]);
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Takes 3/4 and 0.75. */
export function parseRatio(text: string): number {
  const [top, bottom = 1, ...rest] = text.split('/').map(parseNumber);
  if (rest.length > 0) throw new InvalidArgumentError('Give a fraction or a number, such as 3/4 or 0.75.');
  return top / bottom;
}
