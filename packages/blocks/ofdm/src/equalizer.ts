/**
 * Zero forcing gives r_k / H_k. MMSE gives that times |H_k|² / (|H_k|² + σ²), which has less error but is biased towards
 * zero: without the bias it would be zero forcing again.
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { divide } from '@ncflow/dsp';
import { noiseVarianceSchema } from './noise-variance.js';

function shrink(points: Float64Array, channel: Float64Array | undefined, noiseVariance: number): void {
  for (let i = 0; i < points.length; i += 2) {
    const power = channel ? channel[i] ** 2 + channel[i + 1] ** 2 : 1;
    const bias = power / (power + noiseVariance);
    points[i] *= bias;
    points[i + 1] *= bias;
  }
}

export const equalizer = defineBlock({
  type: 'equalizer',
  description:
    "Undoes the channel on each subcarrier: by a channel-estimator's estimate, or else the true response, or else 1.",
  input: 'subcarriers',
  output: 'subcarriers',
  params: {
    method: z.enum(['zf', 'mmse']).default('zf').meta({
      description: 'Zero forcing, or least mean square error, whose bias costs bit errors from 16-QAM up',
    }),
    noiseVariance: noiseVarianceSchema,
  },
  create({ method, noiseVariance }, { stream, allocate, refuse, settle }) {
    const variance =
      method === 'zf'
        ? 0
        : (noiseVariance ??
          stream.noise?.variance ??
          refuse('missing. With no awgn before it, mmse must be given the variance of the noise.', 'noiseVariance'));
    if (method === 'mmse') settle({ noiseVariance: variance });
    return {
      role: variance === 0 && !stream.tags.includes('estimate') ? { is: 'zero-forcing' } : undefined,
      stream: { isEqualized: true, mmseVariance: variance },
      process(chunk) {
        const data = allocate('subcarriers', chunk.data.length);
        const channel = chunk.tags.estimate ?? chunk.tags.response;
        if (channel) divide(chunk.data, channel, data);
        else data.set(chunk.data);
        if (variance > 0) shrink(data, channel, variance);
        return { ...chunk, data };
      },
    };
  },
});
