/** Links that are allowed, but seldom what was meant. */

import { adjacentGapHz } from './bands.js';
import type { LinkFields } from './fields.js';
import type { Link } from './link.js';

/** For a link that takes its CP, in samples, from one with another FFT size. */
export function keptCpWarning(from: Pick<LinkFields, 'fftSize' | 'cpLength'>, fftSize: number): string | undefined {
  const factor = fftSize / from.fftSize;
  const kept = [from.cpLength].flat();
  const exact = kept.map((samples) => (samples * fftSize) / from.fftSize);
  const scaled = exact.map(Math.round);
  if (scaled.every((samples, i) => samples === kept[i])) return undefined;
  const written = JSON.stringify(typeof from.cpLength === 'number' ? scaled[0] : scaled);
  const rounding = exact.every(Number.isInteger) ? '' : ', to the nearest sample';
  const orElse = Number.isInteger(factor) ? `, or give oversample ${factor} in place of fftSize` : '';
  return (
    `the CP stays at ${[...new Set(kept)].join(' and ')} samples, which is meant for an FFT of ${from.fftSize}, not ${fftSize}. ` +
    `For the same share of a symbol${rounding}, set "cpLength" to ${written}${orElse}.`
  );
}

export function overlapWarning(link: Link): string | undefined {
  const gapHz = adjacentGapHz(link) ?? 0;
  return gapHz < 0 ? `they reach ${-gapHz} Hz into the adjacent channel's band, and count as leakage.` : undefined;
}
