/**
 * y[n] = x[n] exp(2πj f n / f_s), with n counted from the start of symbol 0. The tag `response` leaves it out, so only
 * a receiver with pilots follows the phase.
 *
 *     samples.pipe(frequencyOffset({ offsetHz: 300 }))
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { createOscillator, multiply } from '@ncflow/dsp';

export const frequencyOffset = defineBlock({
  type: 'frequency-offset',
  description: 'Moves the signal in frequency, as an error between two oscillators does, with continuous phase.',
  input: 'samples',
  output: 'samples',
  params: { offsetHz: z.number().meta({ description: 'How far the signal moves up', unit: 'Hz' }) },
  create({ offsetHz }, { stream: { link, sampleRateHz }, allocate, refuse }) {
    if (Math.abs(offsetHz) > sampleRateHz / 2)
      refuse(`${offsetHz} Hz would alias. Keep within half the sample rate, ±${sampleRateHz / 2} Hz.`, 'offsetHz');
    const oscillate = createOscillator(offsetHz, sampleRateHz);
    let position: number | undefined;
    return {
      role: { is: 'transparent' },
      process(chunk) {
        position ??= link?.sampleCount(0, chunk.firstSymbol) ?? 0;
        const data = oscillate(position, allocate('samples', chunk.data.length));
        position += data.length / 2;
        return { ...chunk, data: multiply(chunk.data, data, data) };
      },
    };
  },
});
