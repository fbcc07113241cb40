import * as jig from '@ncflow/core/testing';
import { lastValueFrom, toArray } from 'rxjs';
import { onTestFinished, vi } from 'vitest';
import { range } from './numbers.js';

export { rechunk } from '@ncflow/core/internal';
export { dataSource, testBlock } from '@ncflow/core/testing';

export const chunksOf = (stream) => lastValueFrom(stream.pipe(toArray()));

/** All of a stream's data, or of one of its tags, as numbers. */
export async function collect(stream, tag?) {
  const { data, tags } = await jig.collect(stream);
  return new Float64Array(tag ? (tags[tag] ?? []) : data);
}

export const sourceOf = (kind, data, link, symbolCount) => jig.dataSource({ kind, data, link, symbolCount });

export const bitsOf = (bytes) => Uint8Array.from(range(8 * bytes.length), (i) => (bytes[i >> 3] >> (7 - (i % 8))) & 1);

/** Keeps what pipes warn of until the test ends. Gives a function that returns it all as text. */
export function captureWarnings() {
  const spy = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.join('\n');
}
