/**
 * y[n] = 10^(db/20) x[n]. Noise and back-offs after it still count from the link's own level.
 *
 *     samples.pipe(gain({ db: -3 }))
 */
import { fixedKernel } from '@ncflow/core/internal';
import { defineBlock, z } from '@ncflow/core/kit';
import type { Convolver } from '@ncflow/dsp';

export const gain = defineBlock({
  type: 'gain',
  description:
    'Scales the samples. The equaliser knows of it; awgn and back-offs after it count from the level before.',
  input: 'samples',
  output: 'samples',
  provides: ['response'],
  params: { db: z.number().min(-300).max(300).default(0).meta({ description: 'The gain', unit: 'dB' }) },
  create({ db }, context) {
    const factor = 10 ** (db / 20);
    const scale: Convolver = {
      push(piece, allocate) {
        const out = allocate(piece.length);
        for (let i = 0; i < out.length; i++) out[i] = factor * piece[i];
        return out;
      },
      flush: () => new Float64Array(),
    };
    const kernel = fixedKernel(scale, (link) => Float64Array.from(link.carriers.flatMap(() => [factor, 0])), context);
    const { noise } = context.stream;
    return {
      ...kernel,
      role: { is: 'filter', taps: Float64Array.of(factor, 0), advance: 0 },
      stream: { ...kernel.stream, noise: noise && { ...noise, variance: factor ** 2 * noise.variance } },
    };
  },
});
