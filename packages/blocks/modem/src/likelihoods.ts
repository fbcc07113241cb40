/**
 * ln(Σ exp(−w |z − x|²) over the points x whose bit is 0 ÷ the same over those whose bit is 1), where w is 1 over the
 * variance of z's error. Max-log keeps only the largest term of each sum. Square QAM splits into its two axes.
 */
import { createConstellation } from '@ncflow/dsp';

/** Odds of e¹⁰⁰ are certainty, and a link with no noise must still give numbers. */
const MAX_RATIO = 100;
/** Terms this far below the largest change no ratio within that limit. */
const NEGLIGIBLE = MAX_RATIO + 30;

const limit = (ratio: number): number => Math.max(-MAX_RATIO, Math.min(MAX_RATIO, ratio));

/** Fills `out` with the ratios of the points' bits, given a weight for each point. */
export type Likelihoods = (points: Float64Array, weights: Float64Array, out: Float64Array) => void;

const bpsk: Likelihoods = (points, weights, out) => {
  for (let i = 0; i < out.length; i++)
    out[i] = limit(2 * Math.SQRT2 * weights[i] * (points[2 * i] + points[2 * i + 1]));
};

const qpsk: Likelihoods = (points, weights, out) => {
  for (let i = 0; i < out.length; i++) out[i] = limit(2 * Math.SQRT2 * weights[i >> 1] * points[i]);
};

/** The amplitude on one axis for each label, whose lowest bit is the first that is sent. */
function levelsOf(depth: number): Float64Array {
  const constellation = createConstellation(2 * depth);
  return Float64Array.from({ length: 2 ** depth }, (_, label) => {
    const bits = Uint8Array.from({ length: 2 * depth }, (_, i) => (label >> (i >> 1)) & 1);
    return constellation.map(bits, new Float64Array(2))[0];
  });
}

function squareQam(depth: number, isExact: boolean): Likelihoods {
  const levels = levelsOf(depth);
  const terms = new Float64Array(levels.length);

  function exactRatio(mask: number): number {
    let zero = 0;
    let one = 0;
    for (let label = 0; label < terms.length; label++) {
      if (label & mask) one += terms[label];
      else zero += terms[label];
    }
    return Math.log(zero / one);
  }

  function maxLogRatio(mask: number): number {
    let zero = Number.POSITIVE_INFINITY;
    let one = Number.POSITIVE_INFINITY;
    for (let label = 0; label < terms.length; label++) {
      if (label & mask) one = Math.min(one, terms[label]);
      else zero = Math.min(zero, terms[label]);
    }
    return one - zero;
  }

  return (points, weights, out) => {
    for (let i = 0; i < points.length; i++) {
      let least = Number.POSITIVE_INFINITY;
      for (let label = 0; label < terms.length; label++) {
        const distance = points[i] - levels[label];
        terms[label] = weights[i >> 1] * distance * distance;
        if (terms[label] < least) least = terms[label];
      }
      for (let label = 0; isExact && label < terms.length; label++) {
        const excess = terms[label] - least;
        terms[label] = excess > NEGLIGIBLE ? 0 : excess === 0 ? 1 : Math.exp(-excess);
      }
      const first = 2 * depth * (i >> 1) + (i & 1);
      for (let bit = 0; bit < depth; bit++)
        out[first + 2 * bit] = limit(isExact ? exactRatio(1 << bit) : maxLogRatio(1 << bit));
    }
  };
}

export const createLikelihoods = (bitsPerPoint: number, isExact: boolean): Likelihoods =>
  [bpsk, qpsk][bitsPerPoint - 1] ?? squareQam(bitsPerPoint / 2, isExact);
