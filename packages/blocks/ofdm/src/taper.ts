/** A receiver's window with raised-cosine ends. They overlap once folded, so a cyclic symbol comes through unchanged. */
import { fade } from '@ncflow/dsp';

export interface Taper {
  readonly rise: readonly number[];
  /** Takes `length` + `fftSize` samples, and gives `fftSize`, which are good until the next call. */
  fold(samples: Float64Array): Float64Array;
  /** The share of white noise that it lets through: the window's Σ w² / M. */
  readonly noiseGain: number;
}

export function createTaper(length: number, fftSize: number): Taper {
  if (length === 0) return { rise: [], fold: (samples) => samples, noiseGain: 1 };
  const rise = Array.from({ length }, (_, n) => 1 - fade('hann', (n + 0.5) / length));
  const folded = new Float64Array(2 * fftSize);
  const overlap = folded.subarray(2 * (fftSize - length));
  return {
    rise,
    fold(samples) {
      folded.set(samples.subarray(2 * length));
      for (let i = 0; i < overlap.length; i++) overlap[i] += rise[i >> 1] * (samples[i] - overlap[i]);
      return folded;
    },
    noiseGain: 1 - rise.reduce((sum, weight) => sum + 2 * weight * (1 - weight), 0) / fftSize,
  };
}
