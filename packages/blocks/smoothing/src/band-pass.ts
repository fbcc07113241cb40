import type { Link } from '@ncflow/core';
import { createFft, type SpectralWindow, spectralWindow } from '@ncflow/dsp';

export interface BandPass {
  readonly taps: number;
  readonly guard: number;
  readonly window: SpectralWindow;
  readonly beta: number;
}

/** Σ_k exp(j w_k n) over these subcarriers, each counted once, as a function of n. */
function toneSum(fftSize: number, subcarriers: readonly number[]): (n: number) => Float64Array {
  const offsetOf = (index: number): number => 2 * ((index + 2 * fftSize) % fftSize);
  const mask = new Float64Array(2 * fftSize);
  for (const k of subcarriers) mask[offsetOf(k)] = 1;
  const sums = createFft(fftSize)(mask, new Float64Array(2 * fftSize));
  return (n) => sums.subarray(offsetOf(-n), offsetOf(-n) + 2);
}

/** h(n) ∝ window(n) sinc(n/M) Σ_k exp(j w_k n), over the passed k. Its mean gain on the used subcarriers is 1. */
export function designBandPass(link: Link, { taps, guard, window, beta }: BandPass): Float64Array {
  const { fftSize, subcarriers, carriers } = link;
  const widened = subcarriers.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 + 2 * guard }, (_, i) => first - guard + i),
  );
  const [passed, used] = [toneSum(fftSize, widened), toneSum(fftSize, carriers)];
  // Without its first point, a periodic window is symmetric and wastes no tap on a zero.
  const weights = spectralWindow(window, taps + 1, beta).subarray(1);
  const response = new Float64Array(2 * taps);
  let gain = 0;
  for (const [i, weight] of weights.entries()) {
    const n = i - (taps - 1) / 2;
    const angle = (Math.PI * n) / fftSize;
    const tap = passed(n).map((value) => value * weight * (n === 0 ? 1 : Math.sin(angle) / angle));
    response.set(tap, 2 * i);
    gain += (tap[0] * used(n)[0] + tap[1] * used(n)[1]) / carriers.length;
  }
  return response.map((value) => value / gain);
}
