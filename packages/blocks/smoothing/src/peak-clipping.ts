/**
 * Clips a symbol's envelope at a level, keeps the part of what was cut off that lies on the data subcarriers, and takes
 * it away in the amount that fits the peaks best, by least squares. Peaks grow back a little, so it does so again.
 */
import type { Link } from '@ncflow/core';
import {
  addScaled,
  createConstellation,
  createOfdmTransform,
  createRandom,
  energyOf,
  fillBits,
  memoize,
} from '@ncflow/dsp';

export const PASSES = 3;
/** A pass leaves a lone peak just at the level, where rounding would decide whether the next one counts it. */
export const PEAK_MARGIN = 1.0001;
/** With so many samples to each 1/bandwidth, a peak between two of them stands about 0.1 dB above both. */
const SAMPLES_PER_CYCLE = 4;

export interface Clipper {
  /** Of the envelope, in samples. */
  readonly size: number;
  /** Real multiplications, in a symbol that takes every pass. */
  readonly operations: number;
  /** Changes the points in place. The level is a power, over the mean. */
  clip(points: Float64Array, level: number): Float64Array;
}

export function createClipper({ carriers, pilotCarriers, fftSize }: Link): Clipper {
  const width = carriers[carriers.length - 1] - carriers[0] + 1;
  // The link's own samples are among these.
  const size = fftSize * 2 ** Math.max(0, Math.ceil(Math.log2((SAMPLES_PER_CYCLE * width) / fftSize)));
  const transform = createOfdmTransform(size, carriers);
  const pilots = new Set(pilotCarriers);
  const pilotsAt = carriers.flatMap((k, i) => (pilots.has(k) ? 2 * i : []));
  const [envelope, excess, change] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const correction = new Float64Array(2 * carriers.length);

  /** Fills `excess`, and gives where it is not zero. */
  function cutOff(ceiling: number): number[] {
    const peaks: number[] = [];
    for (let i = 0; i < envelope.length; i += 2) {
      const power = envelope[i] * envelope[i] + envelope[i + 1] * envelope[i + 1];
      if (power <= PEAK_MARGIN * ceiling) continue;
      const share = 1 - Math.sqrt(ceiling / power);
      excess[i] = share * envelope[i];
      excess[i + 1] = share * envelope[i + 1];
      peaks.push(i, i + 1);
    }
    return peaks;
  }

  return {
    size,
    operations: transform.operations + PASSES * (2 * transform.operations + 4 * size + correction.length),
    clip(points, level) {
      transform.modulate(points, envelope);
      for (let pass = 0; pass < PASSES; pass++) {
        const peaks = cutOff((level * carriers.length) / size);
        if (peaks.length === 0) break;
        transform.demodulate(excess, correction);
        for (const at of pilotsAt) correction.fill(0, at, at + 2);
        transform.modulate(correction, change);
        let [fit, energy] = [0, 0];
        for (const i of peaks) {
          fit += excess[i] * change[i];
          energy += change[i] * change[i];
          excess[i] = 0;
        }
        if (energy === 0) break;
        addScaled(correction, -fit / energy, points);
        addScaled(change, -fit / energy, envelope);
      }
      return points;
    },
  };
}

/** The error comes from rare peaks, so it takes about this many points to know its mean to a few percent. */
const TRIAL_POINTS = 2 ** 18;
const [LOWEST_LEVEL, CLOSE_ENOUGH, MAX_STEPS] = [1, 0.01, 12];

/**
 * The level at which random data gets that mean error power. A Gaussian envelope passes a level with the chance
 * exp(−level), and the error falls nearly so, which makes a few steps of the secant method enough.
 */
export const levelFor: (link: Link, errorPower: number) => number = memoize((link: Link, errorPower: number) => {
  const { clip } = createClipper(link);
  const constellation = createConstellation(link.bitsPerPoint);
  const count = link.carriers.length;
  const symbols = Math.min(2 ** 12, Math.ceil(TRIAL_POINTS / count));
  const [sent, points] = [0, 1].map(() => new Float64Array(2 * count));
  const bits = new Uint8Array(link.bitsPerPoint * count);

  /** How far the error is above the one wanted, in nepers of power. */
  function overspend(level: number): number {
    const random = createRandom('peak level');
    let energy = 0;
    for (let symbol = 0; symbol < symbols; symbol++) {
      fillBits(random, bits);
      points.set(constellation.map(bits, sent));
      energy += energyOf(addScaled(sent, -1, clip(points, level)));
    }
    return Math.log(Math.max(energy / (symbols * link.dataCarriers.length * errorPower), 1e-3));
  }

  let [level, slope] = [Math.max(LOWEST_LEVEL, -Math.log(errorPower) - 1.7), -1];
  let miss = overspend(level);
  for (let step = 0; step < MAX_STEPS && Math.abs(miss) > CLOSE_ENOUGH; step++) {
    const next = Math.max(LOWEST_LEVEL, level - miss / slope);
    if (next === level) break;
    const nextMiss = overspend(next);
    slope = Math.min(-0.5, (nextMiss - miss) / (next - level));
    [level, miss] = [next, nextMiss];
  }
  return level;
}, 64);
