/**
 * x[n] = 10^(powerDb/20) exp(2πj f n / f_s + jφ). The phase does not drift, however long the run.
 *
 *     wanted.pipe(add({ other: toneSource({ link, frequencyHz: 1e6, powerDb: -20 }) }))
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { createOscillator, phasors } from '@ncflow/dsp';
import { generatorKernel, generatorParams, rateOf } from './generator.js';

export const toneSource = defineBlock({
  type: 'tone-source',
  description: 'A complex tone. It never stops, unless it is given a length.',
  output: 'samples',
  params: {
    frequencyHz: z.number().default(0).meta({ description: 'How far above the centre it lies', unit: 'Hz' }),
    phaseDegrees: z.number().min(-360).max(360).default(0).meta({ description: 'The phase of its first sample' }),
    ...generatorParams,
  },
  create({ frequencyHz, phaseDegrees, powerDb, ...timing }, context) {
    const sampleRateHz = rateOf(timing.sampleRateHz, context);
    if (Math.abs(frequencyHz) > sampleRateHz / 2)
      context.refuse(
        `${frequencyHz} Hz would alias. Keep within half the sample rate, ±${sampleRateHz / 2} Hz.`,
        'frequencyHz',
      );
    const oscillate = createOscillator(frequencyHz, sampleRateHz);
    const [re, im] = phasors([(Math.PI * phaseDegrees) / 180]).map((part) => part * 10 ** (powerDb / 20));
    return generatorKernel(timing, context, (first, out) => {
      oscillate(first, out);
      for (let i = 0; i < out.length; i += 2) {
        const real = re * out[i] - im * out[i + 1];
        out[i + 1] = re * out[i + 1] + im * out[i];
        out[i] = real;
      }
      return out;
    });
  },
});
