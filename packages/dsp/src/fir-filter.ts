import { multiply } from './complex-vector.js';
import { createFft, fftOperations } from './fft.js';
import { type CircularFilter, simdCircularFilter } from './simd/circular-filter.js';
import { simd } from './simd/kernels.js';

export interface FirFilter {
  /** The real multiplications for each piece. */
  readonly operations: number;
  /** Filters the next piece of a stream that starts from silence. `out` is as long, and by default is reused. */
  filter(piece: Float64Array, out?: Float64Array): Float64Array;
}

function portableCircularFilter(response: Float64Array, first: number): CircularFilter {
  const { length } = response;
  const fft = createFft(length / 2);
  const [spectrum, mirrored] = [0, 1].map(() => new Float64Array(length));
  return (block, out) => {
    // A second forward transform is the inverse, mirrored.
    fft(multiply(fft(block, spectrum), response, spectrum), mirrored);
    for (let i = 0; i < out.length; i += 2) {
      const at = (length - 2 * first - i) & (length - 1);
      out[i] = mirrored[at];
      out[i + 1] = mirrored[at + 1];
    }
    return out;
  };
}

/** y[n] = Σ_i taps[i] x[n − i], by overlap-save, for pieces of up to `longest` samples. */
export function createFirFilter(taps: Float64Array, longest: number): FirFilter {
  const memory = taps.length - 2;
  const size = 2 ** Math.ceil(Math.log2(longest + memory / 2));
  const [input, padded] = [0, 1].map(() => new Float64Array(2 * size));
  const own = new Float64Array(2 * longest);
  padded.set(taps.map((value) => value / size));
  const response = createFft(size)(padded, new Float64Array(2 * size));
  const space = simd();
  const convolve = space
    ? simdCircularFilter(space, response, memory / 2)
    : portableCircularFilter(response, memory / 2);
  return {
    operations: 2 * fftOperations(size) + 4 * size,
    filter(piece, out = own.subarray(0, piece.length)) {
      input.fill(0, memory).set(piece, memory);
      convolve(input, out);
      input.copyWithin(0, piece.length, piece.length + memory);
      return out;
    },
  };
}
