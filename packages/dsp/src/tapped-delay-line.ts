import { simd } from './simd/kernels.js';
import type { Workspace } from './simd/workspace.js';

export interface TappedDelayLine {
  /** out[n] = Σ_i gains[i] · input[n − delays[i]], reaching back into the input of earlier calls. */
  filter(input: Float64Array, gains: Float64Array, out: Float64Array): Float64Array;
}

/** A sparse FIR filter whose complex gains may change from call to call. Delays are whole samples. */
export function createTappedDelayLine(delays: readonly number[]): TappedDelayLine {
  const space = simd();
  return space ? simdLine(delays, space) : portableLine(delays);
}

function simdLine(delays: readonly number[], space: Workspace): TappedDelayLine {
  const past = new Float64Array(2 * Math.max(...delays));
  const offsets = Int32Array.from(delays, (delay) => past.byteLength - 16 * delay);
  return {
    filter(input, gains, out) {
      const { combine } = space.begin();
      const [size, reach, rest] = [8 * input.length, 8 * past.length, space.addressOf(input)];
      // Only the samples that reach back into the past need be copied to after it, unless the output overwrites them.
      const head = rest && Math.abs(rest - out.byteOffset) >= size ? Math.min(size, reach) : size;
      const line = space.put(past, space.reserve(reach + head));
      space.put(head < size ? input.subarray(0, past.length) : input, line + reach);
      const [offsetsAt, gainsAt, sum] = [space.put(offsets), space.put(gains), space.output(out, size)];
      combine(line, offsetsAt, gainsAt, offsets.length, sum, head, false);
      combine(rest, offsetsAt, gainsAt, offsets.length, sum + head, size - head, false);
      space.take(head < size ? rest + size - reach : line + size, past);
      return space.take(sum, out, input.length);
    },
  };
}

/** The same with no memory: the input opens with as many earlier samples as the longest delay. `out` is not in it. */
export function createSlidingSum(delays: readonly number[]): TappedDelayLine['filter'] {
  const reach = Math.max(...delays);
  const offsets = Int32Array.from(delays, (delay) => 16 * (reach - delay));
  const space = simd();
  return (input, gains, out) => {
    if (space) {
      const { combine } = space.begin();
      const sum = space.output(out);
      combine(space.input(input), space.put(offsets), space.put(gains), delays.length, sum, 8 * out.length, false);
      return space.take(sum, out);
    }
    out.fill(0);
    for (const [tap, delay] of delays.entries()) {
      const re = gains[2 * tap];
      const im = gains[2 * tap + 1];
      for (let i = 0, at = 2 * (reach - delay); i < out.length; i += 2, at += 2) {
        out[i] += re * input[at] - im * input[at + 1];
        out[i + 1] += re * input[at + 1] + im * input[at];
      }
    }
    return out;
  };
}

function portableLine(delays: readonly number[]): TappedDelayLine {
  const memory = 2 * Math.max(...delays);
  const sum = createSlidingSum(delays);
  let line = new Float64Array(memory);
  return {
    filter(input, gains, out) {
      if (line.length < memory + input.length) {
        const longer = new Float64Array(memory + input.length);
        longer.set(line);
        line = longer;
      }
      line.set(input, memory);
      sum(line, gains, out.subarray(0, input.length));
      line.copyWithin(0, input.length, input.length + memory);
      return out;
    },
  };
}
