/**
 * Changes the samples about each join, and leaves them where they are. With a lead, a symbol waits for the next one.
 *
 *     | CP |    body    | CP |    body    |
 *     |▙▂           ▂▟██|██▙▂         ▂▟██|██▙▂   ← the tail
 *      open         |lead|
 */
import { type Batch, type BlockContext, type Kernel, symbolsOf } from '@ncflow/core';

/** A symbol as it came in. Its samples may be the very ones that `open` changes. */
export interface PlainSymbol {
  readonly index: number;
  readonly samples: Float64Array;
  readonly points: Float64Array;
}

/** Both methods change the samples in place. */
export interface Joiner {
  readonly length: number;
  readonly lead: number;
  /** Starts the stream from silence, in the samples of its first symbol. */
  open(samples: Float64Array, first: PlainSymbol): void;
  /** Joins to the next symbol, or with none to silence, in the `length` samples about the join. */
  join(samples: Float64Array, next?: PlainSymbol): void;
}

export function straddle(joiner: Joiner, { link, overwrite }: BlockContext): Kernel<'samples'> {
  const [early, late] = [2 * joiner.lead, 2 * (joiner.length - joiner.lead)];
  const about = new Float64Array(early + late);
  /** The last `lead` samples so far. */
  let before: Float64Array | undefined;
  const waiting: Batch<'samples'>[] = [];

  function join(ending: Float64Array, after: Float64Array, next?: PlainSymbol): void {
    about.set(ending);
    about.set(after.subarray(0, late), early);
    joiner.join(about, next);
    ending.set(about.subarray(0, early));
    after.set(about.subarray(early));
  }

  return {
    process(chunk) {
      const data = overwrite(chunk);
      if (data !== chunk.data) data.set(chunk.data);
      const points = symbolsOf(chunk.tags.ifftPoints as Float64Array, chunk);
      for (const [i, samples] of symbolsOf(data, chunk, link).entries()) {
        const symbol = { index: chunk.firstSymbol + i, samples, points: points[i] };
        if (before) join(before, samples, symbol);
        else joiner.open(samples, symbol);
        before = samples.subarray(samples.length - early);
      }
      waiting.push({ ...chunk, data });
      if (early === 0) return waiting.splice(0);
      return chunk.symbolCount > 0 ? waiting.splice(0, waiting.length - 1) : [];
    },
    flush() {
      const tail = new Float64Array(late);
      if (before) join(before, tail);
      return [...waiting.splice(0), { data: tail, symbolCount: 0 }];
    },
  };
}
