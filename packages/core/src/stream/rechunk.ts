import { type MonoTypeOperatorFunction, mergeMap } from 'rxjs';
import { type Chunk, sliceSymbols } from './chunk.js';

/** Cuts chunks to at most so many symbols, or so many samples where they belong to no symbol. */
export const rechunk = (size: number): MonoTypeOperatorFunction<Chunk> =>
  mergeMap((chunk) => {
    const { data, symbolCount } = chunk;
    const count = symbolCount || data.length / 2;
    return Array.from({ length: Math.max(1, Math.ceil(count / size)) }, (_, i) => {
      const [start, end] = [i * size, Math.min(count, (i + 1) * size)];
      return symbolCount ? sliceSymbols(chunk, start, end) : { ...chunk, data: data.subarray(2 * start, 2 * end) };
    });
  });
