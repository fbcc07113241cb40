/**
 * Complex white Gaussian noise, with half of its power in I and half in Q.
 *
 *     noiseSource({ sampleRateHz: 1e6, powerDb: -30, samples: 100_000 })
 */
import { defineBlock } from '@ncflow/core/kit';
import { createGaussianNoise } from '@ncflow/dsp';
import { generatorKernel, generatorParams } from './generator.js';

export const noiseSource = defineBlock({
  type: 'noise-source',
  description: 'Complex white Gaussian noise. It never stops, unless it is given a length.',
  output: 'samples',
  params: generatorParams,
  create({ powerDb, ...timing }, context) {
    const noise = createGaussianNoise(context.random);
    return generatorKernel(timing, context, (_, out) => noise.add(out.fill(0), 10 ** (powerDb / 10), out));
  },
});
