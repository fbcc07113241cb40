/** Cuts a kernel's bare samples into the symbols of its input, and gives each symbol the tags that it came with. */
import type { Samples } from '../block/definition.js';
import { type Allocate, type Batch, type Chunk, dataLength, type Stream } from '../stream/chunk.js';
import { SampleQueue } from '../stream/sample-queue.js';

export interface Framer {
  /** `input` is the chunk that the samples answer. After the last there is none, and all that is left comes out. */
  frame(samples: Samples, input?: Chunk): Batch[];
}

export function createFramer({ link }: Stream, allocate: Allocate): Framer {
  const queue = new SampleQueue();
  const waiting: Omit<Chunk, 'data' | 'kind' | 'stream'>[] = [];
  const take = (samples: number): Float64Array => queue.take(samples, (length) => allocate('samples', length));
  return {
    frame({ data, tags }, input) {
      if (!(data instanceof Float64Array) || data.length % 2 !== 0)
        throw new Error('it must return { data: Float64Array } of complex samples, or { ...chunk, data }.');
      queue.push(data);
      if (link && input && input.symbolCount > 0)
        waiting.push({ firstSymbol: input.firstSymbol, symbolCount: input.symbolCount, tags: tags ?? input.tags });
      const batches: Batch[] = [];
      while (link && waiting.length > 0) {
        const samples = dataLength('samples', link, waiting[0].firstSymbol, waiting[0].symbolCount) / 2;
        if (samples > queue.length && input) break;
        if (samples > queue.length)
          throw new Error(
            `its output ends ${samples - queue.length} samples short of its input's symbols. Return them from flush().`,
          );
        batches.push({ ...(waiting.shift() as Batch), data: take(samples) });
      }
      const isLoose = !link || !input || (input.symbolCount === 0 && waiting.length === 0);
      if (isLoose && queue.length > 0) batches.push({ data: take(queue.length), symbolCount: 0 });
      queue.detach(data);
      return batches;
    },
  };
}
