/** What the sinks that measure a spectrum have in common. */
import { type BlockContext, type Chunk, z } from '@ncflow/core';
import { createEvenWelch, createWelch, type Welch } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';

export const MAX_SEGMENT = 2 ** 20;
export const segmentSchema = z.int().min(2).max(MAX_SEGMENT);

/** Sidelobes near −190 dB, for a main lobe that reaches 7.7 bins to each side. */
export const KAISER_BETA = 24;

export interface SpectrumTally {
  /** Summed periodograms in FFT order, each with the signal's power as its mean. */
  readonly power: readonly number[];
  readonly segments: number;
  readonly samplesLeftOver: number;
}

export interface Spectrum {
  /** Ascending, in equal steps. */
  readonly frequencyHz: readonly number[];
  /** Per Hz. */
  readonly density: readonly number[];
}

export interface SpectrumKernel {
  readonly span: number;
  process(chunk: Pick<Chunk<'samples'>, 'data'>): void;
  flush(): SpectrumTally;
}

function kernelOf(welch: Welch, span: number): SpectrumKernel {
  return {
    span,
    process: (chunk) => welch.add(chunk.data),
    flush() {
      const sums = welch.sums();
      return { ...sums, power: Array.from(sums.power) };
    },
  };
}

export const welchKernel = (window: Float64Array, overlap: number): SpectrumKernel =>
  kernelOf(createWelch(window, overlap), window.length);

/** For masks and ACLR: an event counts the same wherever it lies, even in the first or last sample. */
export const evenKernel = (window: Float64Array): SpectrumKernel => kernelOf(createEvenWelch(window), window.length);

/** Simulated symbols are all alike, so Welch is unbiased on them. Predicted ends would add leakage to a short run. */
export const needsEvenWeights = ({ stream, run }: BlockContext): boolean =>
  !stream.tags.includes('points') && !run.isAsFirstReleased;

export const limitKernel = (window: Float64Array, isEven: boolean): SpectrumKernel =>
  isEven ? evenKernel(window) : welchKernel(window, Math.floor(0.75 * window.length));

export function spectrumOf({ power, segments, samplesLeftOver }: SpectrumTally, sampleRateHz: number): Spectrum {
  const size = power.length;
  if (segments === 0) {
    refuse(
      `only ${samplesLeftOver} samples came, too few for a segment of ${size}. Shorten it, or send more.`,
      'segment',
    );
  }
  const bins = power.map((_, i) => i - Math.floor(size / 2));
  return {
    frequencyHz: bins.map((bin) => (bin * sampleRateHz) / size),
    density: bins.map((bin) => power[(bin + size) % size] / (segments * sampleRateHz)),
  };
}

/** The power between two frequencies. A bin that an edge cuts counts in proportion. */
export function bandPower({ frequencyHz, density }: Spectrum, fromHz: number, toHz: number): number {
  const step = frequencyHz[1] - frequencyHz[0];
  let power = 0;
  const binAt = (hertz: number): number => Math.round((hertz - frequencyHz[0]) / step);
  const last = Math.min(density.length, binAt(toHz) + 1);
  // The spectrum repeats, so the bin at −f_s/2 is also the one at +f_s/2.
  for (let i = Math.max(0, binAt(fromHz) - 1); i <= last; i++) {
    const centre = frequencyHz[0] + i * step;
    power +=
      density[i % density.length] *
      Math.max(0, Math.min(toHz, centre + step / 2) - Math.max(fromHz, centre - step / 2));
  }
  return power;
}

/** The band that leaves 0.5% of the power on each side. */
export function occupiedBand({ frequencyHz, density }: Spectrum): { centerHz: number; bandwidthHz: number } {
  const outside = 0.005 * density.reduce((a, b) => a + b);
  if (!(outside > 0)) return { centerHz: 0, bandwidthHz: 0 };
  const binsHolding = (values: readonly number[]): number => {
    let [bin, left] = [0, outside];
    while (left > values[bin]) left -= values[bin++];
    return bin + left / values[bin];
  };
  const [below, above] = [density, density.toReversed()].map(binsHolding);
  const step = frequencyHz[1] - frequencyHz[0];
  return {
    centerHz: frequencyHz[0] + ((density.length - 1 + below - above) / 2) * step,
    bandwidthHz: (density.length - below - above) * step,
  };
}
