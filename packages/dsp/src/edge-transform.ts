/** The OFDM transform for only a few samples in a row, by whichever way is shorter. */
import { addScaled } from './complex-vector.js';
import { createOfdmTransform } from './ofdm-transform.js';
import { foldedOperations, foldedTransform } from './simd/folded-transform.js';
import { simd } from './simd/kernels.js';

/** As `OfdmTransform`, but each adds to its second argument. */
export interface EdgeTransform {
  addSamples(points: Float64Array, samples: Float64Array): Float64Array;
  addPoints(samples: Float64Array, points: Float64Array): Float64Array;
}

/** A matrix product makes so many multiplications in the time that an FFT makes one. */
const PRODUCT_SPEED = 2;

/** For the `length` samples from `first` on, which may be negative. They are at most one period. */
export function createEdgeTransform(
  size: number,
  carriers: readonly number[],
  first: number,
  length: number,
): EdgeTransform {
  const whole = createOfdmTransform(size, carriers);
  const times = Array.from({ length }, (_, i) => first + i);
  const space = simd();
  if (space && foldedOperations(size, times, carriers) < PRODUCT_SPEED * whole.operations) {
    return {
      addSamples: foldedTransform(space, size, carriers, times, 1),
      addPoints: foldedTransform(space, size, times, carriers, -1),
    };
  }
  const [period, spectrum] = [size, carriers.length].map((count) => new Float64Array(2 * count));
  const start = 2 * (((first % size) + size) % size);
  const untilEnd = Math.min(2 * length, period.length - start);
  return {
    addSamples(points, samples) {
      whole.modulate(points, period);
      addScaled(period.subarray(0, 2 * length - untilEnd), 1, samples.subarray(untilEnd));
      return addScaled(period.subarray(start, start + untilEnd), 1, samples);
    },
    addPoints(samples, points) {
      period.fill(0).set(samples.subarray(0, untilEnd), start);
      period.set(samples.subarray(untilEnd));
      return addScaled(whole.demodulate(period, spectrum), 1, points);
    },
  };
}
