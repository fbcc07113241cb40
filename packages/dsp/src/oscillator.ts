import { phasors } from './complex-vector.js';

/** The oscillator is worked out afresh for each stretch of so many samples, so no error builds up. */
const STRETCH = 1024;

/** The angle at sample n. Whole turns are dropped in integers: in a double, n f / f_s loses a digit for each of n's. */
function createPhase(frequencyHz: number, sampleRateHz: number): (n: number) => number {
  const [frequency, rate] = [frequencyHz, sampleRateHz].map((hertz) => BigInt(Math.round(hertz * 2 ** 128)));
  return (n) => (2 * Math.PI * Number((BigInt(n) * frequency) % rate)) / Number(rate);
}

/** Fills `out` with exp(2πj f n / f_s), for n from `first` on. */
export function createOscillator(
  frequencyHz: number,
  sampleRateHz: number,
): (first: number, out: Float64Array) => Float64Array {
  const phaseAt = createPhase(frequencyHz, sampleRateHz);
  const turns = phasors(Array.from({ length: STRETCH }, (_, n) => phaseAt(n)));
  return (first, out) => {
    for (let n = first, i = 0; i < out.length; ) {
      const into = n % STRETCH;
      const [re, im] = phasors([phaseAt(n - into)]);
      for (let at = 2 * into; at < turns.length && i < out.length; at += 2, i += 2, n++) {
        out[i] = re * turns[at] - im * turns[at + 1];
        out[i + 1] = re * turns[at + 1] + im * turns[at];
      }
    }
    return out;
  };
}
