/**
 * Passes the start of a stream, and then ends it.
 *
 *     toneSource({ frequencyHz: 1e3, sampleRateHz: 48e3 }).pipe(head({ samples: 4800 }))
 */
import { KINDS, sliceSymbols } from '@ncflow/core/internal';
import { type Batch, type BlockContext, type Chunk, defineBlock, type Kernel, type Kind, z } from '@ncflow/core/kit';

const countSchema = z.int().min(1).max(1e15).optional();

function firstSymbols(symbols: number): Kernel<Kind> {
  let left = symbols;
  return {
    get isDone(): boolean {
      return left === 0;
    },
    process(chunk) {
      const count = Math.min(left, chunk.symbolCount);
      left -= count;
      return sliceSymbols(chunk, 0, count);
    },
  };
}

/** Symbols are counted as their samples, since a stream may have a link and yet not be cut into symbols. */
function firstSamples(countFrom: (firstSymbol: number) => number, context: BlockContext): Kernel<Kind> {
  let left: number | undefined;

  function cut(chunk: Chunk, samples: number): Batch[] {
    let [symbols, whole] = [0, 0];
    while (symbols < chunk.symbolCount && context.link.sampleCount(chunk.firstSymbol, symbols + 1) <= samples)
      whole = context.link.sampleCount(chunk.firstSymbol, ++symbols);
    if (chunk.symbolCount > 0 && whole < samples)
      context.warn(
        `it ends ${samples - whole} samples into symbol ${chunk.firstSymbol + symbols}. They go on as a tail, which no receiver reads. Give "symbols" to end with a whole one.`,
      );
    const tail = { data: chunk.data.subarray(2 * whole, 2 * samples), symbolCount: 0 };
    return [...(symbols > 0 ? [sliceSymbols(chunk, 0, symbols)] : []), ...(whole < samples ? [tail] : [])];
  }

  return {
    get isDone(): boolean {
      return left === 0;
    },
    process(chunk) {
      left ??= countFrom(chunk.firstSymbol);
      const samples = Math.min(left, chunk.data.length / 2);
      left -= samples;
      return 2 * samples === chunk.data.length ? chunk : cut(chunk, samples);
    },
  };
}

export const head = defineBlock({
  type: 'head',
  description: 'Passes the first symbols or samples of any stream, and then ends it.',
  input: KINDS,
  output: 'same',
  keepsWaveform: true,
  params: {
    symbols: countSchema.meta({ description: 'How many OFDM symbols to pass. Give this or samples' }),
    samples: countSchema.meta({ description: 'How many samples to pass' }),
  },
  create({ symbols, samples }, context) {
    const { stream, refuse } = context;
    if (samples !== undefined) {
      if (symbols !== undefined) refuse('give symbols or samples, not both.', 'samples');
      if (stream.kind !== 'samples') refuse(`its input is ${stream.kind}, so give "symbols".`, 'samples');
      return firstSamples(() => samples, context);
    }
    const count = symbols ?? refuse('missing. Give symbols or samples.', stream.link ? 'symbols' : 'samples');
    const link = stream.link ?? refuse('its input has no link, and so no symbols. Give "samples".', 'symbols');
    return stream.kind === 'samples'
      ? firstSamples((first) => link.sampleCount(first, count), context)
      : firstSymbols(count);
  },
});
