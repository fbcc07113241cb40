import { addScaled } from './complex-vector.js';
import type { DelayFilter } from './fractional-delay.js';
import { createTappedDelayLine, type TappedDelayLine } from './tapped-delay-line.js';

/** Paths as taps at whole delays. A path may spread over several, and share one with another path. */
export interface PathTaps {
  readonly delays: readonly number[];
  /** From the paths' gains to the taps', which are good until the next call. */
  weigh(gains: Float64Array): Float64Array;
}

export function tapsOfPaths(paths: readonly DelayFilter[]): PathTaps {
  const delays = [...new Set(paths.flatMap(({ first, weights }) => weights.map((_, i) => first + i)))];
  const places = paths.map(({ first, weights }) => weights.map((_, i) => 2 * delays.indexOf(first + i)));
  const taps = new Float64Array(2 * delays.length);
  const isPlain = delays.length === paths.length && paths.every(({ weights }) => String(weights) === '1');
  function weigh(gains: Float64Array): Float64Array {
    taps.fill(0);
    for (let path = 0; path < paths.length; path++) {
      const { weights } = paths[path];
      for (let i = 0; i < weights.length; i++) {
        taps[places[path][i]] += weights[i] * gains[2 * path];
        taps[places[path][i] + 1] += weights[i] * gains[2 * path + 1];
      }
    }
    return taps;
  }
  return { delays, weigh: isPlain ? (gains) => gains : weigh };
}

/** A delay line with one gain for each path. */
export function createMultipath(paths: readonly DelayFilter[]): TappedDelayLine {
  const { delays, weigh } = tapsOfPaths(paths);
  const line = createTappedDelayLine(delays);
  return { filter: (input, gains, out) => line.filter(input, weigh(gains), out) };
}

export interface MovingMultipath {
  /** Filters the next piece of a stream, and gives each path's mean gain over the piece's last `window` samples. */
  filter(input: Float64Array, out: Float64Array, window: number): Float64Array;
}

/** Σ 1, Σ t and Σ t² over the whole numbers from `from` up to `to`. */
function powerSums(from: number, to: number): number[] {
  const [count, middle] = [Math.max(0, to - from), (from + to - 1) / 2];
  return [count, count * middle, count * (middle ** 2 + (count ** 2 - 1) / 12)];
}

/** out += t (slope + t bend), with t counting on from `start`. */
function addMotion(slope: Float64Array, bend: Float64Array, start: number, out: Float64Array): void {
  for (let i = 0, t = start; i < out.length; i += 2, t++) {
    out[i] += t * (slope[i] + t * bend[i]);
    out[i + 1] += t * (slope[i + 1] + t * bend[i + 1]);
  }
}

/**
 * Paths whose gains change with every sample. They are given every `stride` samples, and follow a parabola
 * a + bt + ct² through each three of those, so the output is that of three still channels, weighted by 1, t and t².
 */
export function createMovingMultipath(
  paths: readonly DelayFilter[],
  stride: number,
  gainsAt: (step: number) => Float64Array,
): MovingMultipath {
  const lines = [0, 1, 2].map(() => createMultipath(paths));
  const [slope, bend] = [0, 1].map(() => new Float64Array(4 * stride));
  let terms: Float64Array[] = [];
  let latest: Float64Array | undefined;
  let step = 0;
  /** In samples from the middle of the parabola. */
  let t = stride;

  function nextParabola(): void {
    const [before, middle, after] = [latest ?? gainsAt(0), gainsAt(++step), gainsAt(++step)];
    terms = [
      middle,
      middle.map((_, i) => (after[i] - before[i]) / (2 * stride)),
      middle.map((value, i) => (after[i] - 2 * value + before[i]) / (2 * stride ** 2)),
    ];
    latest = after;
    t = -stride;
  }

  return {
    filter(input, out, window) {
      const mean = new Float64Array(2 * paths.length);
      const length = input.length / 2;
      for (let at = 0; at < length; ) {
        if (t === stride) nextParabola();
        const count = Math.min(length - at, stride - t);
        const [piece, sum] = [input, out].map((samples) => samples.subarray(2 * at, 2 * (at + count)));
        for (const [i, part] of [sum, slope, bend].entries())
          lines[i].filter(piece, terms[i], part.subarray(0, 2 * count));
        addMotion(slope, bend, t, sum);
        const sums = powerSums(t + Math.max(0, length - window - at), t + count);
        if (sums[0] > 0) for (const [i, term] of terms.entries()) addScaled(term, sums[i] / window, mean);
        at += count;
        t += count;
      }
      return mean;
    },
  };
}
