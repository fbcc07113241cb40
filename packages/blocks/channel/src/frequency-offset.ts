/**
 * y[n] = x[n] exp(2πj f n / f_s), with n counted from the start of symbol 0. The tag `response` leaves it out, so only
 * a receiver with pilots follows the phase.
 *
 *     samples.pipe(frequencyOffset({ offsetHz: 300 }))
 */
import { defineBlock, z } from '@ncflow/core/kit';
import { multiply, phasors } from '@ncflow/dsp';

/** The oscillator is worked out afresh for each stretch of so many samples, so no error builds up. */
const STRETCH = 1024;

/** The angle at sample n. Whole turns are dropped in integers: in a double, n f / f_s loses a digit for each of n's. */
function createPhase(offsetHz: number, sampleRateHz: number): (n: number) => number {
  const [offset, rate] = [offsetHz, sampleRateHz].map((hertz) => BigInt(Math.round(hertz * 2 ** 128)));
  return (n) => (2 * Math.PI * Number((BigInt(n) * offset) % rate)) / Number(rate);
}

export const frequencyOffset = defineBlock({
  type: 'frequency-offset',
  description: 'Moves the signal in frequency, as an error between two oscillators does, with continuous phase.',
  input: 'samples',
  output: 'samples',
  params: { offsetHz: z.number().meta({ description: 'How far the signal moves up', unit: 'Hz' }) },
  create({ offsetHz }, { stream: { link, sampleRateHz }, allocate, refuse }) {
    if (Math.abs(offsetHz) > sampleRateHz / 2)
      refuse(`${offsetHz} Hz would alias. Keep within half the sample rate, ±${sampleRateHz / 2} Hz.`, 'offsetHz');
    const phaseAt = createPhase(offsetHz, sampleRateHz);
    const turns = phasors(Array.from({ length: STRETCH }, (_, n) => phaseAt(n)));
    let position: number | undefined;

    function oscillate(first: number, out: Float64Array): Float64Array {
      for (let n = first, i = 0; i < out.length; ) {
        const into = n % STRETCH;
        const [re, im] = phasors([phaseAt(n - into)]);
        for (let at = 2 * into; at < turns.length && i < out.length; at += 2, i += 2, n++) {
          out[i] = re * turns[at] - im * turns[at + 1];
          out[i + 1] = re * turns[at + 1] + im * turns[at];
        }
      }
      return out;
    }

    return {
      process(chunk) {
        position ??= link?.sampleCount(0, chunk.firstSymbol) ?? 0;
        const data = oscillate(position, allocate('samples', chunk.data.length));
        position += data.length / 2;
        return { ...chunk, data: multiply(chunk.data, data, data) };
      },
    };
  },
});
