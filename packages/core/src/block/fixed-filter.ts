/** What all blocks share that are linear and never change: gains, delays, filters and fixed channels. */
import { type Convolver, convolverOperations, createConvolver, frequencyResponse, multiply } from '@ncflow/dsp';
import type { Link } from '@ncflow/link';
import { z } from 'zod';
import { withTags } from '../stream/chunk.js';
import { symbolsOf } from '../stream/symbols-of.js';
import type { BlockContext, Kernel } from './definition.js';

export const MAX_TAPS = 2 ** 16;

const tapSchema = z.number().min(-1e15).max(1e15);

export const tapsSchema = z
  .array(z.union([tapSchema, z.tuple([tapSchema, tapSchema])], 'a tap is a number or [re, im], within ±1e15'))
  .min(1)
  .max(MAX_TAPS)
  .optional();

export function complexTaps(given: NonNullable<z.output<typeof tapsSchema>>, { refuse }: BlockContext): Float64Array {
  const taps = Float64Array.from(given.flatMap((tap) => (typeof tap === 'number' ? [tap, 0] : tap)));
  return taps.some(Boolean) ? taps : refuse('they are all zero, so nothing would pass.', 'taps');
}

/** Runs the filter, and multiplies its response on the link's subcarriers into the tag `response`. */
export function fixedKernel(
  filter: Convolver,
  responseOn: (link: Link) => Float64Array,
  { stream, allocate }: BlockContext,
): Kernel<'samples'> {
  let own: Float64Array | undefined;
  return {
    // Noise that has been filtered is no longer white, and the paths of a channel are no longer all there is.
    stream: { noise: undefined, blockFading: undefined, isEqualized: false },
    process(chunk) {
      const data = filter.push(chunk.data, (length) => allocate('samples', length));
      if (!stream.link || chunk.symbolCount === 0) return { data };
      own ??= responseOn(stream.link);
      const response = allocate('subcarriers', own.length * chunk.symbolCount);
      for (const symbol of symbolsOf(response, chunk)) symbol.set(own);
      if (chunk.tags.response) multiply(response, chunk.tags.response, response);
      return { data, tags: withTags(chunk.tags, { response }) };
    },
    flush: () => ({ data: filter.flush() }),
  };
}

/** y[n] = Σ_i taps[i] x[n + advance − i] */
export function firKernel(taps: Float64Array, advance: number, context: BlockContext): Kernel<'samples'> {
  const responseOn = ({ fftSize, carriers }: Link): Float64Array => frequencyResponse(taps, fftSize, carriers, advance);
  const { link } = context.stream;
  const symbolLength = link && link.sampleCount(0, link.cpPattern.length) / link.cpPattern.length;
  return {
    operations: symbolLength && Math.round(symbolLength * convolverOperations(taps)),
    ...fixedKernel(createConvolver(taps, advance), responseOn, context),
    role: { is: 'filter', taps, advance },
    delaySamples: taps.length / 2 - 1 - advance,
  };
}
