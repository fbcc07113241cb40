import type { Chunk, Link } from '@ncflow/core';
import { sliceSymbols } from '@ncflow/core/internal';
import { defer, filter, type MonoTypeOperatorFunction, map } from 'rxjs';
import { symbolAt } from './schedule.js';

/**
 * Lets through the symbols from `start` up to `end`. Samples that belong to no symbol pass if they fall in the time
 * that those symbols take on the sources' link, which a closing tail does not.
 */
export function between(start: number, end: number, link: Link): MonoTypeOperatorFunction<Chunk> {
  return (chunks) =>
    defer(() => {
      /** In samples of this stream, whose rate need not be the link's. */
      let position = 0;
      /** In symbols of this stream, whose link need not be that one. */
      let window: number[] | undefined;
      const positionOf = (symbol: number, { stream }: Chunk): number =>
        Math.round((link.sampleCount(0, symbol) * stream.sampleRateHz) / link.sampleRateHz);

      function cutSymbols(chunk: Chunk): Chunk | undefined {
        const { firstSymbol, symbolCount } = chunk;
        const own = chunk.stream.link as Link;
        window ??= [start, end].map((symbol) => symbolAt(own, symbol, link));
        const [from, to] = [Math.max(0, window[0] - firstSymbol), Math.min(symbolCount, window[1] - firstSymbol)];
        position = own.sampleCount(0, firstSymbol + symbolCount);
        return from < to ? sliceSymbols(chunk, from, to) : undefined;
      }

      function cutSamples(chunk: Chunk): Chunk | undefined {
        const [from, to] = [start, end].map((symbol) => Math.max(0, positionOf(symbol, chunk) - position));
        const data = chunk.data.subarray(2 * from, 2 * to);
        position += chunk.data.length / 2;
        return data.length > 0 ? { ...chunk, data } : undefined;
      }

      return chunks.pipe(
        map((chunk) => (chunk.symbolCount > 0 ? cutSymbols(chunk) : cutSamples(chunk))),
        filter((chunk) => chunk !== undefined),
      );
    });
}
