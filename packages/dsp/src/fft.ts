import FftJs from 'fft.js';
import { multiply, phasors } from './complex-vector.js';
import { memoize } from './memoize.js';
import { hasFftPlan } from './simd/fft-plan.js';
import { simd } from './simd/kernels.js';
import { prunedTransform } from './simd/pruned-transform.js';
import type { Workspace } from './simd/workspace.js';

/** out[k] = Σ_n input[n] exp(−2πj kn / size), unscaled. `out` must not be `input`. */
export type Fft = (input: Float64Array, out: Float64Array) => Float64Array;

/** The unscaled forward FFT of any size. */
export const createFft = (size: number): Fft => designFft(size, simd());

const designFft: (size: number, space: Workspace | undefined) => Fft = memoize(
  (size: number, space: Workspace | undefined) => {
    if (space && hasFftPlan(size)) return prunedTransform(space, size, [...Array(size).keys()], 1).demodulate;
    return size > 1 && Number.isInteger(Math.log2(size)) ? powerOfTwoFft(size) : bluesteinFft(size);
  },
);

const paddedSize = (size: number): number => 2 ** Math.ceil(Math.log2(2 * size));

/** Real multiplications, with the textbook's 2n log₂ n for each FFT of a power of two. */
export function fftOperations(size: number): number {
  if (Number.isInteger(Math.log2(size))) return 2 * size * Math.log2(size);
  return 2 * fftOperations(paddedSize(size)) + 4 * paddedSize(size) + 8 * size;
}

function powerOfTwoFft(size: number): Fft {
  const plan = new FftJs(size);
  return (input, out) => {
    plan.transform(out, input);
    return out;
  };
}

/** Any size, as a convolution with a chirp: kn = (k² + n² − (k − n)²) / 2. */
function bluesteinFft(size: number): Fft {
  const padded = paddedSize(size);
  const fft = createFft(padded);
  // n² is reduced first, or the angle would lose digits at large sizes.
  const chirp = phasors(Array.from({ length: size }, (_, n) => (-Math.PI * ((n * n) % (2 * size))) / size));
  const [time, frequency, filter] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  for (let n = 1 - size; n < size; n++) {
    const at = 2 * ((n + padded) % padded);
    time[at] = chirp[2 * Math.abs(n)] / padded;
    time[at + 1] = -chirp[2 * Math.abs(n) + 1] / padded;
  }
  fft(time, filter);
  return (input, out) => {
    multiply(input, chirp, time.fill(0).subarray(0, 2 * size));
    fft(multiply(fft(time, frequency), filter, frequency), time);
    // A second forward transform is the inverse, mirrored.
    for (let n = 1; n < size; n++) {
      time[2 * n] = time[2 * (padded - n)];
      time[2 * n + 1] = time[2 * (padded - n) + 1];
    }
    return multiply(time, chirp, out);
  };
}
