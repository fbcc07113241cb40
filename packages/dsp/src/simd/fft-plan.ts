import { memoize } from '../memoize.js';

/** The tables of assembly/fft.ts. */
export interface FftPlan {
  readonly twiddles: Float64Array;
  /** The row in which each frequency ends up. */
  readonly places: Int32Array;
  /** Real multiplications for each column. */
  readonly operations: number;
}

/** Whether the size is 2^a·3^b. */
export const hasFftPlan = (size: number): boolean =>
  size > 1 && size % 3 === 0 ? hasFftPlan(size / 3) : !(size & (size - 1));

const radixOf = (rows: number): number => (rows & (rows - 1) ? 3 : rows === 2 || rows === 8 ? rows : 4);

export const fftPlan: (size: number) => FftPlan = memoize((size: number) => {
  const twiddles = new Float64Array(4 * size);
  const places = new Int32Array(size);
  let operations = 0;
  for (let rows = size, at = 0; rows > 1; rows /= radixOf(rows)) {
    const radix = radixOf(rows);
    const [part, done] = [rows / radix, size / rows];
    // A pass turns every row but its first. Butterflies of 3 and 8 legs also scale two values.
    operations += 4 * done * ((part - 1) * (radix - 1) + (radix === 3 || radix === 8 ? part : 0));
    for (let row = 0; row < part; row++) {
      for (let leg = 1; leg < radix; leg++, at += 4) {
        const angle = (2 * Math.PI * row * leg) / rows;
        twiddles[at] = twiddles[at + 1] = Math.cos(angle);
        twiddles[at + 2] = Math.sin(angle);
        twiddles[at + 3] = -twiddles[at + 2];
      }
    }
    for (let k = done; k < done * radix; k++) places[k] = places[k - done] + part;
  }
  return { twiddles, places, operations };
});
