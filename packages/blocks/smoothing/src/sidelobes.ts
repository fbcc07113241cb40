/** Where a sampled symbol leaks. Frequencies are in subcarriers from DC. */
import type { Link } from '@ncflow/core';

/**
 * The spectrum at ν of a unit tone k over a symbol and its CP, with its phase zero at sample `origin`:
 * the mean of exp(2πj (k (u − origin) − ν u) / M) over u = 0…M + C − 1.
 */
export function toneSpectrum(fftSize: number, cp: number, origin: number, k: number, nu: number): [number, number] {
  const length = fftSize + cp;
  const offset = k - nu - fftSize * Math.round((k - nu) / fftSize);
  const half = (Math.PI * offset) / fftSize;
  const size = half === 0 ? 1 : Math.sin(half * length) / (length * Math.sin(half));
  const phase = half * (length - 1) - (2 * Math.PI * k * origin) / fftSize;
  return [size * Math.cos(phase), size * Math.sin(phase)];
}

/** How far from the outer subcarriers the ACLR's default adjacent channel starts and ends, shrunk to fit the FFT. */
export function adjacentChannel({ carriers, fftSize }: Link): [near: number, far: number] {
  const width = carriers[carriers.length - 1] - carriers[0] + 1;
  const far = Math.min(1.3 * width, (fftSize - width + 1) / 2);
  return [(far * 0.3) / 1.3, far];
}
