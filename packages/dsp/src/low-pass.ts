import { createFft } from './fft.js';
import { memoize } from './memoize.js';
import { kaiser } from './windows.js';

/** Kaiser's estimate, made odd. The edges are in cycles per sample. */
export const lowPassLength = (pass: number, stop: number, attenuationDb: number): number =>
  2 * Math.ceil((attenuationDb - 7.95) / (2.285 * 4 * Math.PI * (stop - pass))) + 1;

const betaFor = (db: number): number =>
  db > 50 ? 0.1102 * (db - 8.7) : 0.5842 * Math.max(0, db - 21) ** 0.4 + 0.07886 * Math.max(0, db - 21);

function windowedSinc(pass: number, stop: number, db: number): Float64Array {
  const half = (lowPassLength(pass, stop, db) - 1) / 2;
  const taps = new Float64Array(2 * (2 * half + 1));
  for (let n = -half; n <= half; n++) {
    const angle = Math.PI * (pass + stop) * n;
    taps[2 * (n + half)] = kaiser(betaFor(db), n / half) * (n === 0 ? 1 : Math.sin(angle) / angle);
  }
  const sum = taps.reduce((a, b) => a + b);
  return taps.map((tap) => tap / sum);
}

/** The most by which the gain differs from 1 in the passband, and from 0 in the stopband. */
function rippleOf(taps: Float64Array, pass: number, stop: number): number {
  const size = 2 ** Math.ceil(Math.log2(8 * taps.length));
  const padded = new Float64Array(2 * size);
  padded.set(taps);
  const spectrum = createFft(size)(padded, new Float64Array(2 * size));
  const gainAt = (f: number): number =>
    taps.reduce((sum, tap, i) => sum + tap * Math.cos(Math.PI * f * (i + 1 - taps.length / 2)), 0);
  let ripple = Math.max(Math.abs(gainAt(pass) - 1), Math.abs(gainAt(stop)));
  for (let k = 0; k <= size / 2; k++) {
    const gain = Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]);
    if (k <= pass * size) ripple = Math.max(ripple, Math.abs(gain - 1));
    if (k >= stop * size) ripple = Math.max(ripple, gain);
  }
  return ripple;
}

/** What a peak may hide between the frequencies that are looked at, and the least step of the search. */
const MARGIN_DB = 0.5;

/**
 * A sinc under Kaiser's window, as complex taps with a gain of 1 at 0 Hz. His formulas can fall several dB short, so
 * they are asked for more until the filter is as good as was wanted. It is shared, so never change it.
 */
export const designLowPass: (pass: number, stop: number, attenuationDb: number) => Float64Array = memoize(
  (pass: number, stop: number, attenuationDb: number) => {
    for (let asked = attenuationDb; ; ) {
      const taps = windowedSinc(pass, stop, asked);
      const shortDb = attenuationDb + MARGIN_DB + 20 * Math.log10(rippleOf(taps, pass, stop));
      if (shortDb <= 0) return taps;
      asked += Math.max(shortDb, MARGIN_DB);
    }
  },
);
