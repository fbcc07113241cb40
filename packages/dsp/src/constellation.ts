import type { Constellation } from './interfaces.js';
import { memoize } from './memoize.js';
import { simd } from './simd/kernels.js';
import { tabulatedQam } from './simd/tabulated-qam.js';
import type { Workspace } from './simd/workspace.js';

export const createConstellation = (bitsPerPoint: number): Constellation => designConstellation(bitsPerPoint, simd());

const designConstellation = memoize((bitsPerPoint: number, space: Workspace | undefined): Constellation => {
  if (bitsPerPoint === 1) return bpsk;
  const portable = squareQam(bitsPerPoint / 2);
  return space ? tabulatedQam(space, portable, bitsPerPoint, qamRms(2 ** (bitsPerPoint / 2))) : portable;
});

/** Of the points whose parts are each one of so many odd numbers. */
export const qamRms = (levels: number): number => Math.sqrt((2 * (levels * levels - 1)) / 3);

/** ±(1 + j)/√2 */
const bpsk: Constellation = {
  map(bits, points) {
    for (let i = 0; i < points.length; i++) points[i] = (1 - 2 * bits[i >> 1]) * Math.SQRT1_2;
    return points;
  },
  demap(points, bits) {
    for (let i = 0; i < bits.length; i++) bits[i] = Number(points[2 * i] + points[2 * i + 1] < 0);
    return bits;
  },
};

/** The odd amplitude s₀(2^(n−1) − s₁(… − s_{n−1})), with s = 1 − 2b, for the n bits b of a label. */
function amplitude(label: number, depth: number): number {
  let level = 0;
  for (let bit = 0; bit < depth; bit++) level = (1 - 2 * ((label >> bit) & 1)) * (2 ** bit - level);
  return level;
}

/** A point's even bits set its real part, and its odd bits the imaginary part: `depth` bits for each. */
function squareQam(depth: number): Constellation {
  const count = 2 ** depth;
  const rms = qamRms(count);
  const levels = Float64Array.from({ length: count }, (_, label) => amplitude(label, depth) / rms);
  const labels = Uint8Array.from(levels.keys()).sort((a, b) => levels[a] - levels[b]);
  return {
    map(bits, points) {
      for (let i = 0, at = 0; i < points.length; i += 2) {
        let [re, im] = [0, 0];
        for (let bit = 0; bit < depth; bit++) {
          re = 2 * re + bits[at++];
          im = 2 * im + bits[at++];
        }
        points[i] = levels[re];
        points[i + 1] = levels[im];
      }
      return points;
    },
    demap(points, bits) {
      const label = (value: number): number => labels[Math.max(0, Math.min(count - 1, (value * rms + count) / 2)) | 0];
      for (let i = 0, at = 0; i < points.length; i += 2) {
        const re = label(points[i]);
        const im = label(points[i + 1]);
        for (let bit = depth - 1; bit >= 0; bit--) {
          bits[at++] = (re >> bit) & 1;
          bits[at++] = (im >> bit) & 1;
        }
      }
      return bits;
    },
  };
}
