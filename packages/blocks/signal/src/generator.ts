/** What the sources of samples share: their rate, their power and their length. */
import { type BlockContext, z } from '@ncflow/core';
import type { SourceDefinition } from '@ncflow/core/internal';

const SAMPLES_PER_CHUNK = 2 ** 14;

export const generatorParams = {
  powerDb: z.number().min(-300).max(300).default(0).meta({ description: 'The mean |x|²', unit: 'dB' }),
  samples: z
    .int()
    .min(1)
    .max(1e15)
    .optional()
    .meta({ description: 'How many samples to send. By default, it never stops' }),
  sampleRateHz: z.number().min(1e-9).max(1e12).optional().meta({
    description: "By default, the link's. At any other rate the stream has no link",
    unit: 'Hz',
  }),
};

export const rateOf = (given: number | undefined, { stream, refuse }: BlockContext): number =>
  given ?? stream.link?.sampleRateHz ?? refuse('missing. With no link, give the sample rate.', 'sampleRateHz');

/** `fill` writes the samples from `first` on. */
export function generatorKernel(
  { samples = Number.POSITIVE_INFINITY, sampleRateHz: given }: { samples?: number; sampleRateHz?: number },
  context: BlockContext,
  fill: (first: number, out: Float64Array) => Float64Array,
): ReturnType<SourceDefinition<z.ZodRawShape, 'samples'>['create']> {
  const sampleRateHz = rateOf(given, context);
  context.settle({ sampleRateHz });
  const { link } = context.stream;
  return {
    stream: { sampleRateHz, link: link?.sampleRateHz === sampleRateHz ? link : undefined },
    sampleCount: samples,
    *batches() {
      for (let first = 0; first < samples; first += SAMPLES_PER_CHUNK) {
        const out = context.allocate('samples', 2 * Math.min(SAMPLES_PER_CHUNK, samples - first));
        yield { data: fill(first, out), symbolCount: 0 };
      }
    },
  };
}
