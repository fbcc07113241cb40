/**
 * y = x / (1 + (|x| / A)^2p)^(1/2p): unit gain for small signals, saturation at A, and no change of phase.
 *
 *     samples.pipe(rappAmplifier({ backOffDb: 10, smoothness: 3 }))
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { backOffSchema, ceilingPower, inputPowerSchema } from './back-off.js';

/** At a power of `drive` × A². Above saturation it is rearranged, so that nothing overflows. */
const gainAt = (drive: number, p: number): number =>
  drive <= 1 ? (1 + drive ** p) ** (-0.5 / p) : (1 + drive ** -p) ** (-0.5 / p) / Math.sqrt(drive);

export const rappAmplifier = defineBlock({
  type: 'rapp-amplifier',
  description: "A power amplifier by Rapp's model: unit gain for small signals, soft saturation, and no memory.",
  input: 'samples',
  output: 'samples',
  params: {
    backOffDb: backOffSchema.meta({ description: 'Input back-off: saturation power over mean power', unit: 'dB' }),
    smoothness: z.number().min(0.1).max(1000).default(3).meta({ description: 'p: the higher, the sharper the knee' }),
    inputPowerDb: inputPowerSchema,
  },
  create({ backOffDb, smoothness, inputPowerDb }, context) {
    const saturation = ceilingPower(backOffDb, inputPowerDb, context);
    return {
      process(chunk) {
        const input = chunk.data;
        const data = context.allocate('samples', input.length);
        for (let i = 0; i < input.length; i += 2) {
          const gain = gainAt((input[i] * input[i] + input[i + 1] * input[i + 1]) / saturation, smoothness);
          data[i] = gain * input[i];
          data[i + 1] = gain * input[i + 1];
        }
        return { ...chunk, data };
      },
    };
  },
});
