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

/** The sum stays in the order that the kernel leaves, until it is read. */
function simdPeriodograms(window: Float64Array, space: Workspace): Periodograms {
  const size = window.length;
  const { twiddles, places } = fftPlan(size);
  const power = new Float64Array(size);
  const isPaired = size >= 16 && Number.isInteger(Math.log2(size));
  const block = size / 4;
  const pairedPlace = (row: number): number =>
    row - (row % (2 * block)) + 2 * (row % block) + (Math.floor(row / block) % 2);
  return {
    add(segments) {
      const addPeriodogram = space.begin()[isPaired ? 'addPairedPeriodogram' : 'addPeriodogram'];
      const twiddlesAt = space.table(twiddles);
      const windowAt = space.table(window);
      const [copy, scratch, sum] = [space.reserve(16 * size), space.reserve(16 * size), space.put(power)];
      for (const segment of segments) {
        const samples = space.addressOf(segment) || space.put(segment, copy);
        addPeriodogram(samples, windowAt, scratch, size, twiddlesAt, sum);
      }
      space.take(sum, power);
    },
    total: () => power.map((_, k) => power[isPaired ? pairedPlace(places[k]) : places[k]]),
  };
}

/** Welch's sum of periodograms over a stream, in segments as long as the window. */
export function createWelch(window: Float64Array, overlap: number): Welch {
  const size = window.length;
  const space = simd();
  const periodograms = space && hasFftPlan(size) ? simdPeriodograms(window, space) : portablePeriodograms(window);
  const length = 2 * size;
  /** What is held from earlier calls, and room for the rest of each segment that starts in it. */
  const seam = new Float64Array(2 * length);
  const step = 2 * (size - overlap);
  let filled = 0;
  let segments = 0;

  return {
    add(samples) {
      const found: Float64Array[] = [];
      const held = filled;
      if (held > 0) seam.set(samples.subarray(0, length - held + step * Math.floor((held - 1) / step)), held);
      // Where the next segment starts. Before 0, it starts with what is held.
      let start = -held;
      for (; start + length <= samples.length; start += step) {
        found.push(
          start < 0 ? seam.subarray(held + start, held + start + length) : samples.subarray(start, start + length),
        );
      }
      if (found.length > 0) periodograms.add(found);
      segments += found.length;
      filled = samples.length - start;
      if (start >= 0) seam.set(samples.subarray(start));
      else if (found.length > 0) seam.copyWithin(0, held + start, held + samples.length);
    },
    sums() {
      const energy = window.reduce((sum, value) => sum + value * value, 0);
      const samplesLeftOver = filled / 2 - (segments > 0 ? overlap : 0);
      return { power: periodograms.total().map((value) => value / energy), segments, samplesLeftOver };
    },
  };
}
