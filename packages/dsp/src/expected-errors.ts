/**
 * How many bit errors Gaussian noise would bring to Gray-coded points, on average. Each axis is decided alone, and
 * each boundary that noise carries it over, away from the level that was sent, flips one bit: to wrong, or back to right.
 *
 *     errors = Σ_boundaries ± Q(distance to the boundary / deviation of the noise)
 */
import { qamRms } from './constellation.js';
import { sumGaussianTails } from './gaussian-tail.js';

export interface ExpectedErrors {
  /** Takes the point at `at` in both arrays. The noise on it will be `1 / clearness` times as large as on others. */
  add(received: Float64Array, sent: Float64Array, at: number, clearness: number): void;
  /** Adds to `errors` those of the points taken since the last call, for each variance. */
  flush(errors: Float64Array): void;
}

/** A term whose z² is this far above the least is under 1e-10 of the largest. */
const NEGLIGIBLE = 46;

/** In how many bits the labels of two levels differ. */
export const grayDistance = (a: number, b: number): number =>
  (a ^ (a >> 1) ^ b ^ (b >> 1)).toString(2).replaceAll('0', '').length;

/** For each level sent and each boundary, how the count of wrong bits changes on crossing it outwards. */
function flipsOf(levels: number): Float64Array {
  return Float64Array.from({ length: levels * (levels - 1) }, (_, i) => {
    const [sent, below] = [Math.floor(i / (levels - 1)), i % (levels - 1)];
    return (below < sent ? -1 : 1) * (grayDistance(sent, below + 1) - grayDistance(sent, below));
  });
}

/** `variances` are those of the complex noise on a point of unit power. At most `capacity` points come between flushes. */
export function createExpectedErrors(
  bitsPerPoint: number,
  variances: readonly number[],
  capacity: number,
): ExpectedErrors {
  const isBpsk = bitsPerPoint === 1;
  const levels = isBpsk ? 2 : 2 ** (bitsPerPoint / 2);
  const boundaries = levels - 1;
  // In these units levels lie 1 apart.
  const unit = (isBpsk ? 1 : qamRms(levels)) / 2;
  const flips = flipsOf(levels);
  const noisiestFirst = [...variances.keys()].sort((a, b) => variances[b] - variances[a]);
  const [distances, signs] = [0, 1].map(() => new Float64Array(2 * capacity * boundaries));
  const taken = { count: 0 };

  function addAxis(received: number, sent: number, clearness: number): void {
    const level = (sent * unit + levels / 2) | 0;
    const place = received * unit + levels / 2 - 1;
    const { count } = taken;
    for (let boundary = 0; boundary < boundaries; boundary++) {
      distances[count + boundary] = (boundary - place) * (1 - 2 * Number(boundary < level)) * clearness;
      signs[count + boundary] = flips[level * boundaries + boundary];
    }
    taken.count += boundaries;
  }

  function keepWithin(reach: number): void {
    let kept = 0;
    for (let i = 0, { count } = taken; i < count; i++) {
      const distance = distances[i];
      distances[kept] = distance;
      signs[kept] = signs[i];
      kept += Number(distance < reach);
    }
    taken.count = kept;
  }

  return {
    add(received, sent, at, clearness) {
      if (isBpsk) {
        addAxis((received[at] + received[at + 1]) * Math.SQRT1_2, (sent[at] + sent[at + 1]) * Math.SQRT1_2, clearness);
        return;
      }
      addAxis(received[at], sent[at], clearness);
      addAxis(received[at + 1], sent[at + 1], clearness);
    },
    flush(errors) {
      let nearest = Number.POSITIVE_INFINITY;
      for (let i = 0; i < taken.count; i++) if (distances[i] < nearest) nearest = distances[i];
      // What is negligible in much noise stays so in less.
      for (const index of noisiestFirst) {
        const deviation = unit * Math.sqrt(variances[index] / 2);
        keepWithin(Math.sqrt(Math.max(0, nearest) ** 2 + NEGLIGIBLE * deviation ** 2) * (1 + 1e-12));
        errors[index] += sumGaussianTails(distances, signs, taken.count, 1 / deviation);
      }
      taken.count = 0;
    },
  };
}
