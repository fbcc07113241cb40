/**
 * I and Q each go to the middle of one of 2^bits steps of Δ = 2A / 2^bits, between −A and A. Unless it clips, the error
 * has a variance of Δ²/12 in each, so the SNR over the whole sample rate is 6.02 bits + 1.76 − backOffDb, in dB.
 *
 *     samples.pipe(quantizer({ bits: 12 }))
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { backOffSchema, ceilingPower, inputPowerSchema } from './back-off.js';

export const quantizer = defineBlock({
  type: 'quantizer',
  description: 'A DAC or ADC: rounds I and Q to evenly spaced levels, and clips them at full scale.',
  input: 'samples',
  output: 'samples',
  params: {
    bits: z.int().min(1).max(32).meta({ description: 'The resolution of I and of Q' }),
    backOffDb: backOffSchema
      .default(12)
      .meta({ description: 'The power of a full-scale complex tone over the mean power', unit: 'dB' }),
    inputPowerDb: inputPowerSchema,
  },
  create({ bits, backOffDb, inputPowerDb }, context) {
    const fullScale = Math.sqrt(ceilingPower(backOffDb, inputPowerDb, context));
    const steps = 2 ** (bits - 1);
    const step = fullScale / steps;
    const quantize = (value: number): number =>
      step * (Math.max(-steps, Math.min(steps - 1, Math.floor(value / step))) + 0.5);
    let [samples, clipped] = [0, 0];
    return {
      process(chunk) {
        const input = chunk.data;
        const data = context.allocate('samples', input.length);
        for (let i = 0; i < input.length; i += 2) {
          if (Math.abs(input[i]) > fullScale || Math.abs(input[i + 1]) > fullScale) clipped++;
          data[i] = quantize(input[i]);
          data[i + 1] = quantize(input[i + 1]);
        }
        samples += input.length / 2;
        return { ...chunk, data };
      },
      flush(): undefined {
        if (clipped > 0) context.warn(`it clipped ${clipped} of ${samples} samples. Raise "backOffDb" to clip fewer.`);
      },
    };
  },
});
