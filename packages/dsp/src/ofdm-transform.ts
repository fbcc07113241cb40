import { createFft, fftOperations } from './fft.js';
import type { OfdmTransform } from './interfaces.js';
import { memoize } from './memoize.js';
import { hasFftPlan } from './simd/fft-plan.js';
import { simd } from './simd/kernels.js';
import { prunedOperations, prunedTransform } from './simd/pruned-transform.js';
import type { Workspace } from './simd/workspace.js';

/** The unitary transforms between a symbol's used subcarriers and its samples. */
export const createOfdmTransform = (size: number, carriers: readonly number[]): OfdmTransform =>
  designTransform(size, carriers, simd());

const designTransform = memoize(
  (size: number, carriers: readonly number[], space: Workspace | undefined): OfdmTransform => {
    const scale = 1 / Math.sqrt(size);
    const canPrune = hasFftPlan(size);
    return {
      operations: canPrune ? prunedOperations(size, carriers) : fftOperations(size) + 2 * carriers.length,
      ...(space && canPrune ? prunedTransform(space, size, carriers, scale) : wholeTransform(size, carriers, scale)),
    };
  },
);

function wholeTransform(size: number, carriers: readonly number[], scale: number): Omit<OfdmTransform, 'operations'> {
  const fft = createFft(size);
  const offsets = (sign: number): Int32Array => Int32Array.from(carriers, (k) => 2 * ((sign * k + size) % size));
  // The inverse transform is the forward one with k mirrored.
  const [bins, mirroredBins] = [offsets(1), offsets(-1)];
  const [sparse, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return {
    modulate(points, samples) {
      for (let i = 0; i < bins.length; i++) {
        sparse[mirroredBins[i]] = scale * points[2 * i];
        sparse[mirroredBins[i] + 1] = scale * points[2 * i + 1];
      }
      return fft(sparse, samples);
    },
    demodulate(samples, points) {
      fft(samples, spectrum);
      for (let i = 0; i < bins.length; i++) {
        points[2 * i] = scale * spectrum[bins[i]];
        points[2 * i + 1] = scale * spectrum[bins[i] + 1];
      }
      return points;
    },
  };
}
