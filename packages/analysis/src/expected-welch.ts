/** Welch's estimate converges on the true spectrum convolved with the power spectrum of its window. */
import { createWelch } from '@ncflow/dsp';
import { giveUp } from './stage.js';

/** All that is left out of a level comes to less than this share of it. */
const NEGLIGIBLE = 1e-5;
/** The true spectrum needs at least so many points for each of the estimate's. */
export const POINTS_PER_BIN = 4;
const STRETCH = 64;

/** The largest value in each stretch, and a 0 past the last. */
const peaksOf = (values: Float64Array): Float64Array =>
  new Float64Array(Math.ceil(values.length / STRETCH) + 1).map((_, i) =>
    values.subarray(i * STRETCH, (i + 1) * STRETCH).reduce((a, b) => Math.max(a, b), 0),
  );

/** Both spectra are in FFT order. The sum is taken directly: an FFT's rounding would bury levels under −150 dB. */
export function expectedWelch(power: readonly number[], window: Float64Array): number[] {
  const size = power.length;
  const step = size / window.length;
  if (!Number.isInteger(step) || step < POINTS_PER_BIN)
    giveUp(`its segments do not fit the ${size} points of the exact spectrum.`);
  const padded = createWelch(new Float64Array(size).fill(1), 0);
  const samples = new Float64Array(2 * size);
  for (const [n, weight] of window.entries()) samples[2 * n] = weight;
  padded.add(samples);
  const kernel = padded.sums().power;
  const total = kernel.reduce((a, b) => a + b);
  const twice = new Float64Array(2 * size);
  twice.set(power);
  twice.set(power, size);
  const [kernelPeaks, powerPeaks] = [peaksOf(kernel), peaksOf(twice)];

  function blurred(centre: number): number {
    // The sum starts at the kernel's main lobe, beside which most stretches are nothing.
    let sum = 0;
    for (let stretch = 0, from = 0; from < size; stretch++, from += STRETCH) {
      const at = Math.floor((centre + from) / STRETCH);
      if (kernelPeaks[stretch] * Math.max(powerPeaks[at], powerPeaks[at + 1]) < (NEGLIGIBLE / size) * sum) continue;
      for (let i = from, to = Math.min(size, from + STRETCH); i < to; i++) sum += kernel[i] * twice[centre + i];
    }
    return sum;
  }
  return Array.from(window, (_, bin) => blurred(bin * step) / total);
}
