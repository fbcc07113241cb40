import type { Chunk, Link, Stream } from '@ncflow/core';
import { createRun, sourceStream, symbolsPerChunk, wire } from '@ncflow/core/internal';
import { Observable } from 'rxjs';
import { requireSymbols } from './framing.js';
import type { Stage } from './stage.js';

/** The mapper and the blocks after it, to be fed with points of our own in the mapper's place. */
export interface Chain {
  readonly link: Link;
  readonly stages: readonly Stage[];
  readonly directory?: string;
}

export interface Stimulus {
  readonly symbols: number;
  readonly seed?: number;
  /** Writes the points of one symbol, which start as zeros. */
  fill(symbol: number, points: Float64Array): void;
}

function* chunksOf(stream: Stream, link: Link, { symbols, fill }: Stimulus): Generator<Chunk> {
  const width = 2 * link.carriers.length;
  const step = symbolsPerChunk(link);
  // No bits map to these points, but blocks pass the tag on.
  const bits = new Uint8Array(step * link.bitsPerSymbol);
  for (let firstSymbol = 0; firstSymbol < symbols; firstSymbol += step) {
    const symbolCount = Math.min(step, symbols - firstSymbol);
    const points = new Float64Array(symbolCount * width);
    for (let i = 0; i < symbolCount; i++) fill(firstSymbol + i, points.subarray(i * width, (i + 1) * width));
    const tags = { points, bits: bits.subarray(0, symbolCount * link.bitsPerSymbol) };
    yield { kind: 'subcarriers', stream, firstSymbol, symbolCount, data: points, tags };
  }
}

/** Runs the real blocks on a stimulus, at once. A chunk is good only until `onChunk` returns. */
export function probe({ link, stages, directory }: Chain, stimulus: Stimulus, onChunk: (chunk: Chunk) => void): void {
  const [mapper, ...blocks] = stages;
  const run = createRun({ seed: stimulus.seed, directory, onWarning: () => undefined });
  const stream = Object.assign(sourceStream({ output: 'subcarriers' }, link, run), mapper.stream);
  let hasEnded = false;
  const input = new Observable<Chunk>((subscriber) => {
    for (const chunk of chunksOf(stream, link, stimulus)) if (!subscriber.closed) subscriber.next(chunk);
    hasEnded = true;
    subscriber.complete();
  });
  const chained = blocks.map((block, i) => ({ ...block, inputs: { in: stages[i].id } }));
  const { outputs } = wire(chained, {
    given: { [mapper.id]: input },
    after: (chunks, block) => chunks.pipe(requireSymbols(block, () => hasEnded)),
  });
  const failures: unknown[] = [];
  outputs.get(stages[stages.length - 1].id)?.subscribe({
    next: (chunk) => chunk.symbolCount > 0 && onChunk(chunk),
    error: (error) => failures.push(error),
  });
  if (failures.length > 0) throw failures[0];
}
