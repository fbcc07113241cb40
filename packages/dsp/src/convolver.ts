import { fftOperations } from './fft.js';
import { createFirFilter } from './fir-filter.js';
import { createTappedDelayLine } from './tapped-delay-line.js';

/** A filter on a stream that starts from silence. Not even its rounding depends on how the stream is cut. */
export interface Convolver {
  /** The output that this piece completes, in an array that `allocate` gives. */
  push(piece: Float64Array, allocate: (length: number) => Float64Array): Float64Array;
  /** The rest, to the end of its ringing. */
  flush(): Float64Array;
}

/** With more taps than this that are not zero, it filters by FFT. */
const MOST_DIRECT_TAPS = 64;

function directConvolver(taps: Float64Array, delays: readonly number[]): Convolver {
  const line = createTappedDelayLine(delays);
  const gains = Float64Array.from(delays.flatMap((delay) => [taps[2 * delay], taps[2 * delay + 1]]));
  const silence = (): Float64Array => new Float64Array(taps.length - 2);
  return {
    push: (piece, allocate) => line.filter(piece, gains, allocate(piece.length)),
    flush: () => line.filter(silence(), gains, silence()),
  };
}

const fftSizeFor = (memory: number): number => 2 ** Math.ceil(Math.log2(4 * memory));

function blockConvolver(taps: Float64Array): Convolver {
  const memory = taps.length / 2 - 1;
  const step = fftSizeFor(memory) - memory;
  const { filter } = createFirFilter(taps, step);
  const block = new Float64Array(2 * step);
  let filled = 0;
  const push: Convolver['push'] = (piece, allocate) => {
    const out = allocate(block.length * Math.floor((filled + piece.length) / block.length));
    for (let from = 0, to = 0; from < piece.length; ) {
      const part = piece.subarray(from, from + block.length - filled);
      block.set(part, filled);
      from += part.length;
      filled = (filled + part.length) % block.length;
      if (filled > 0) break;
      out.set(filter(block), to);
      to += block.length;
    }
    return out;
  };
  return {
    push,
    flush() {
      const owed = filled + 2 * memory;
      return push(new Float64Array(2 * block.length - filled), (length) => new Float64Array(length)).subarray(0, owed);
    },
  };
}

const delaysOf = (taps: Float64Array): number[] =>
  [...Array(taps.length / 2).keys()].filter((i) => taps[2 * i] !== 0 || taps[2 * i + 1] !== 0);

/** The real multiplications that `createConvolver` makes for each sample. */
export function convolverOperations(taps: Float64Array): number {
  const [{ length }, memory] = [delaysOf(taps), taps.length / 2 - 1];
  const size = fftSizeFor(memory);
  return length > MOST_DIRECT_TAPS ? (2 * fftOperations(size) + 4 * size) / (size - memory) : 4 * length;
}

/** y[n] = Σ_i taps[i] x[n + advance − i], with complex taps that are not all zero. */
export function createConvolver(taps: Float64Array, advance: number = 0): Convolver {
  const delays = delaysOf(taps);
  const { push, flush } = delays.length > MOST_DIRECT_TAPS ? blockConvolver(taps) : directConvolver(taps, delays);
  const skip = createSkip(advance);
  return { push: (piece, allocate) => skip(push(piece, allocate)), flush: () => skip(flush()) };
}

/** Leaves out so many samples from the start of a stream. */
export function createSkip(samples: number): (piece: Float64Array) => Float64Array {
  let left = 2 * samples;
  return (piece) => {
    const rest = piece.subarray(left);
    left -= piece.length - rest.length;
    return rest;
  };
}
