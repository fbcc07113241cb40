import { createFft } from './fft.js';
import { fftPlan, hasFftPlan } from './simd/fft-plan.js';
import { simd } from './simd/kernels.js';
import type { Workspace } from './simd/workspace.js';

export interface Welch {
  add(samples: Float64Array): void;
  /** Σ |FFT(window · segment)|² / Σ window² in FFT order, over so many segments, and the samples in none of them. */
  sums(): { power: Float64Array; segments: number; samplesLeftOver: number };
}

/** A running sum of |FFT(window · segment)|². */
interface Periodograms {
  add(segments: readonly Float64Array[]): void;
  total(): Float64Array;
}

function portablePeriodograms(window: Float64Array): Periodograms {
  const size = window.length;
  const fft = createFft(size);
  const [windowed, spectrum] = [0, 1].map(() => new Float64Array(2 * size));
  const power = new Float64Array(size);
  return {
    add(segments) {
      for (const segment of segments) {
        for (let i = 0; i < 2 * size; i++) windowed[i] = segment[i] * window[i >> 1];
        fft(windowed, spectrum);
        for (let k = 0; k < size; k++) power[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
      }
    },
    total: () => power,
  };
}

/** The sum stays in the order that the FFT leaves, until it is read. */
function simdPeriodograms(window: Float64Array, space: Workspace): Periodograms {
  const size = window.length;
  const { twiddles, places } = fftPlan(size);
  const power = new Float64Array(size);
  return {
    add(segments) {
      const { addPeriodogram } = space.begin();
      const twiddlesAt = space.table(twiddles);
      const windowAt = space.table(window);
      const [scratch, sum] = [space.reserve(16 * size), space.put(power)];
      for (const segment of segments) {
        const samples = space.holds(segment) ? segment.byteOffset : space.put(segment, scratch);
        addPeriodogram(samples, windowAt, scratch, size, twiddlesAt, sum);
      }
      space.take(sum, power);
    },
    total: () => power.map((_, k) => power[places[k]]),
  };
}

/** Welch's sum of periodograms over a stream, in segments as long as the window. */
export function createWelch(window: Float64Array, overlap: number): Welch {
  const size = window.length;
  const space = simd();
  const periodograms = space && hasFftPlan(size) ? simdPeriodograms(window, space) : portablePeriodograms(window);
  const segment = new Float64Array(2 * size);
  const step = 2 * (size - overlap);
  let filled = 0;
  let segments = 0;

  return {
    add(samples) {
      // Where the next segment starts. Before 0, it starts with what is held from earlier calls.
      let start = -filled;
      const inside: Float64Array[] = [];
      for (; start + segment.length <= samples.length; start += step, segments++) {
        if (start >= 0) inside.push(samples.subarray(start, start + segment.length));
        else {
          segment.set(samples.subarray(0, start + segment.length), -start);
          periodograms.add([segment]);
          segment.copyWithin(0, step);
        }
      }
      if (inside.length > 0) periodograms.add(inside);
      segment.set(samples.subarray(Math.max(0, start)), Math.max(0, -start));
      filled = samples.length - start;
    },
    sums() {
      const energy = window.reduce((sum, value) => sum + value * value, 0);
      const samplesLeftOver = filled / 2 - (segments > 0 ? overlap : 0);
      return { power: periodograms.total().map((value) => value / energy), segments, samplesLeftOver };
    },
  };
}
