import { addScaled, multiply, phasors } from './complex-vector.js';
import { createFft } from './fft.js';

/** H_k = Σ_i taps[i] exp(−2πj k (i − advance) / (size · up)) at each of the bins k: taps at `up` times the FFT's rate. */
export function frequencyResponse(
  taps: Float64Array,
  size: number,
  bins: readonly number[],
  advance: number = 0,
  up: number = 1,
): Float64Array {
  const fft = createFft(size);
  const [folded, spectrum] = [0, 1].map(() => new Float64Array(2 * size));
  const response = new Float64Array(2 * bins.length);
  for (let phase = 0; phase < Math.min(up, taps.length / 2); phase++) {
    folded.fill(0);
    for (let i = 2 * phase, at = 0; i < taps.length; i += 2 * up, at = (at + 2) % folded.length) {
      folded[at] += taps[i];
      folded[at + 1] += taps[i + 1];
    }
    fft(folded, spectrum);
    const part = response.map((_, i) => spectrum[2 * ((bins[i >> 1] + size) % size) + (i & 1)]);
    const turns = phasors(bins.map((k) => (2 * Math.PI * k * (advance - phase)) / (size * up)));
    addScaled(multiply(part, turns, part), 1, response);
  }
  return response;
}
