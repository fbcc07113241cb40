/**
 * With independent data of zero mean, the PSD is Σ_k |P_k(f)|² / T, where P_k is the transform of a pulse and T the
 * time between pulses. It is the paper's (18) and (19), with the expectation carried out.
 */
import { addScaled, createWelch, type Welch } from '@ncflow/dsp';
import type { Chain } from './probe.js';
import type { PulseSum } from './pulse-sums.js';
import type { Reach } from './pulses.js';

/** The grid has at least this many points to a subcarrier, and more for pulses long enough to have finer detail. */
const [MIN_POINTS, MAX_POINTS, MAX_GRID] = [8, 64, 2 ** 20];

/** The spectrum in FFT order, with the signal's power as its mean. */
export function exactSpectrum(chain: Chain, reach: Reach, leastPoints = MIN_POINTS): PulseSum<number[]> {
  const { fftSize, cpPattern } = chain.link;
  const wanted = Math.min(MAX_POINTS, Math.max(leastPoints, 2 ** Math.ceil(Math.log2(reach.bulk + 1))));
  const size = fftSize * Math.min(wanted, 2 ** Math.floor(Math.log2(MAX_GRID / fftSize)));
  const flat = new Float64Array(size).fill(1);
  // With a flat window and no overlap, Welch's sum is Σ |FFT|² / size.
  const sumsByWeight = new Map<number, Welch>();
  const folded = new Float64Array(2 * size);
  const period = chain.link.sampleCount(0, cpPattern.length);
  return {
    beyond: 0,
    add({ data, weight }) {
      // Folding a pulse onto the FFT's length samples its transform exactly.
      folded.fill(0, data.length).set(data.subarray(0, folded.length));
      for (let at = folded.length; at < data.length; at += folded.length)
        addScaled(data.subarray(at, at + folded.length), 1, folded);
      const periodograms = sumsByWeight.get(weight) ?? createWelch(flat, 0);
      sumsByWeight.set(weight, periodograms);
      periodograms.add(folded);
    },
    total() {
      const power = new Float64Array(size);
      for (const [weight, periodograms] of sumsByWeight) addScaled(periodograms.sums().power, weight, power);
      return Array.from(power, (sum) => (sum * size) / period);
    },
  };
}
