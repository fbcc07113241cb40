import type { Batch, Link } from '@ncflow/core';
import { symbolsPerChunk } from '@ncflow/core/internal';
import { regroup } from '../pieces.js';

/** How many whole symbols, from that one on, fit in so many samples. */
export function symbolsIn(link: Link, firstSymbol: number, samples: number): number {
  const period = link.cpPattern.length;
  let count = period * Math.floor(samples / link.sampleCount(0, period));
  while (link.sampleCount(firstSymbol, count + 1) <= samples) count++;
  return count;
}

/** Batches of at most `limit` whole symbols in all, and then the rest with a `symbolCount` of 0. */
export async function* cutSymbols(
  samples: AsyncIterable<Float64Array>,
  link: Link,
  limit: number,
): AsyncGenerator<Batch<'samples'>> {
  let sent = 0;
  const nextPiece = (): Float64Array => new Float64Array(2 * link.sampleCount(sent, symbolsPerChunk(link)));
  for await (const data of regroup(samples, nextPiece)) {
    const symbolCount = Math.min(limit - sent, symbolsIn(link, sent, data.length / 2));
    const length = 2 * link.sampleCount(sent, symbolCount);
    sent += symbolCount;
    if (length > 0) yield { data: data.subarray(0, length), symbolCount };
    if (length < data.length) yield { data: data.subarray(length), symbolCount: 0 };
  }
}
