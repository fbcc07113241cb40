/**
 * Symbol timing and carrier offset, from a stretch of samples of which nothing is known but the link.
 *
 * 1. The CPs give the timing roughly, and by their angle to what they copy, the offset within a subcarrier.
 * 2. The place of the band gives the whole subcarriers.
 * 3. Shaping biases both, so the points refine them: raised to a power they lose their data, and what is left
 *    turns along the subcarriers with the timing, and along the symbols with the offset.
 */
import type { Link } from '@ncflow/core';
import { addScaled, createFft, createOfdmTransform, createOscillator, energyOf, multiply } from '@ncflow/dsp';
import { indexOfMost, orderOf, quantile, raise, range, turnedSum } from './power-law.js';
import { findGrid, type SymbolStart } from './symbol-start.js';

export interface Acquisition extends SymbolStart {
  readonly offsetHz: number;
  /** The `advance` of the FFT window that lies amid the cleanest part of the CP. */
  readonly advance: number;
}

/** A symbol with less than this share of the usual power is a gap. */
const GAP = 0.25;
/** How many standard deviations of chance the CPs' correlation must reach. */
const SIGNIFICANT = 4;
/** The points refine the timing only if their peak stands so many deviations out, which noise or rich echoes prevent. */
const DISTINCT = 6;

const windowAt = (samples: Float64Array, end: number, { fftSize }: Link): Float64Array =>
  samples.subarray(2 * (end - fftSize), 2 * end);

/** Σ x[n + M] x*[n] and the mean energy of the two, over the sample that lies `back` before each end. */
export function prefixMatch(samples: Float64Array, ends: readonly number[], back: number, link: Link): Float64Array {
  const sums = new Float64Array(3);
  for (const end of ends) {
    const [late, early] = [2 * (end - back), 2 * (end - back - link.fftSize)];
    if (early < 0 || late >= samples.length) continue;
    const [a, b, c, d] = [samples[late], samples[late + 1], samples[early], samples[early + 1]];
    sums[0] += a * c + b * d;
    sums[1] += b * c - a * d;
    sums[2] += (a * a + b * b + c * c + d * d) / 2;
  }
  return sums;
}

export const totalOf = (matches: readonly Float64Array[]): Float64Array =>
  matches.reduce((sum, match) => addScaled(match, 1, sum), new Float64Array(3));

export const correlationOf = ([re, im, energy]: Float64Array): number => Math.hypot(re, im) / energy || 0;

/** Where each whole symbol ends. */
function endsOf(samples: Float64Array, { sample, phase }: SymbolStart, link: Link): number[] {
  const ends: number[] = [];
  while (2 * (sample + link.sampleCount(phase, ends.length + 1)) <= samples.length)
    ends.push(sample + link.sampleCount(phase, ends.length + 1));
  return ends;
}

/** The run of the CP's samples, counted back from its end, that match within 3 dB of the best. */
function cleanestRun(matches: readonly Float64Array[]): [from: number, to: number] {
  const mismatches = matches.map((match) => 1 - correlationOf(match));
  let from = indexOfMost(mismatches.map((mismatch) => -mismatch));
  let to = from + 1;
  const limit = 2 * mismatches[from] + 1e-12;
  while (mismatches[from - 1] <= limit) from--;
  while (mismatches[to] <= limit) to++;
  return [from, to];
}

/** The shift that puts most of the band on the link's subcarriers. Of those that do about as well, the least. */
function wholeSubcarriers(samples: Float64Array, ends: readonly number[], link: Link): number {
  const { fftSize, carriers } = link;
  const [fft, bins, power] = [createFft(fftSize), new Float64Array(2 * fftSize), new Float64Array(fftSize)];
  for (const end of ends) {
    fft(windowAt(samples, end, link), bins);
    for (let k = 0; k < fftSize; k++) power[k] += bins[2 * k] ** 2 + bins[2 * k + 1] ** 2;
  }
  // Clipped, so that a spur or a boosted pilot counts as one subcarrier.
  const level = quantile(power, 1 - carriers.length / fftSize / 4) / 1.5;
  const shifts = range(fftSize).map((i) => (i % 2 ? (i + 1) / 2 : 0 - i / 2));
  const scores = shifts.map((shift) =>
    carriers.reduce((sum, k) => sum + Math.min(level, power[(k + shift + 2 * fftSize) % fftSize]), 0),
  );
  const enough = scores[indexOfMost(scores)] - level / 20;
  return shifts[scores.findIndex((score) => score >= enough)];
}

function raisedPoints(samples: Float64Array, ends: readonly number[], link: Link): Float64Array[] {
  const transform = createOfdmTransform(link.fftSize, link.dataCarriers);
  return ends.map((end) => {
    const points = transform.demodulate(windowAt(samples, end, link), new Float64Array(2 * link.dataCarriers.length));
    const scale = Math.sqrt(link.dataCarriers.length / energyOf(points)) || 0;
    return raise(
      points.map((value) => (Number.isFinite(scale) ? scale * value : 0)),
      orderOf(link),
    );
  });
}

/** How far the windows lie before their symbols' ends: the peak of the raised points' delay profile. */
function earlinessOf(raised: readonly Float64Array[], link: Link): { samples: number; peak: number; floor: number } {
  const [size, order] = [2 * link.fftSize, orderOf(link)];
  const [fft, spread, profile] = [createFft(size), new Float64Array(2 * size), new Float64Array(2 * size)];
  const power = range(size).fill(0);
  for (const points of raised) {
    for (const [i, k] of link.dataCarriers.entries())
      spread.set(points.subarray(2 * i, 2 * i + 2), 2 * ((k + size) % size));
    fft(spread, profile);
    for (let i = 0; i < size; i++) power[i] += profile[2 * i] ** 2 + profile[2 * i + 1] ** 2;
  }
  const best = indexOfMost(power);
  const [before, peak, after] = [-1, 0, 1].map((step) => power[(best + step + size) % size]);
  const place = best + ((before - after) / (2 * (before - 2 * peak + after)) || 0);
  const [samples, period] = [-place / (2 * order), link.fftSize / order];
  // It repeats with that period. The windows lie within the CP, and seldom more than halfway.
  const expected = Math.min(...link.cpPattern) / 3;
  return { samples: samples + period * Math.round((expected - samples) / period), peak, floor: quantile(power, 0.5) };
}

/** The rate at which the raised points turn from symbol to symbol, as an offset in subcarriers. */
function residualOffset(raised: readonly Float64Array[], ends: readonly number[], early: number, link: Link): number {
  const turn = (2 * Math.PI * orderOf(link)) / link.fftSize;
  const sums = Float64Array.from(raised.flatMap((points) => turnedSum(points, link.dataCarriers, -turn * early)));
  let [best, step] = [0, 1 / (4 * orderOf(link) * ends.length)];
  for (let reach = ends.length; step > 1e-7; reach = 4, step /= 4) {
    const offsets = range(2 * reach + 1).map((i) => best + (i - reach) * step);
    best = offsets[indexOfMost(offsets.map((offset) => Math.hypot(...turnedSum(sums, ends, turn * offset))))];
  }
  return best;
}

function shifted(samples: Float64Array, subcarriers: number, link: Link): Float64Array {
  const turns = createOscillator(-subcarriers, link.fftSize)(0, new Float64Array(samples.length));
  return multiply(samples, turns, turns);
}

/** The first whole symbol that is no gap. Nothing, unless the CPs match beyond chance. */
export function acquire(samples: Float64Array, link: Link): Acquisition | undefined {
  const grid = findGrid(samples, link);
  if (!grid) return undefined;
  const [cp, period] = [Math.min(...link.cpPattern), link.cpPattern.length];
  const allEnds = endsOf(samples, grid, link);
  const energies = allEnds.map((end) => energyOf(windowAt(samples, end, link)));
  const least = GAP * quantile(energies, 0.98);
  const isSent = (_: unknown, symbol: number): boolean => energies[symbol] > least;
  const ends = allEnds.filter(isSent);

  const matches = range(cp).map((back) => prefixMatch(samples, ends, back + 1, link));
  const independent = ends.length * Math.max(1, (cp * link.carriers.length) / link.fftSize);
  if (correlationOf(totalOf(matches)) * Math.sqrt(independent) < SIGNIFICANT) return undefined;
  const [from, to] = cleanestRun(matches);
  const back = (from + to) >> 1;
  const [re, im] = totalOf(matches.slice(from, to));
  const fraction = Math.atan2(im, re) / (2 * Math.PI);
  const windows = ends.map((end) => end - back);
  const rough = fraction + wholeSubcarriers(shifted(samples, fraction, link), windows, link);

  const centred = shifted(samples, rough, link);
  const fits = range(period).map((turn) => {
    const phase = (grid.phase + turn) % period;
    const start = allEnds[0] - link.sampleCount(phase, 1);
    const places = allEnds.map((_, symbol) =>
      Math.min(samples.length / 2, start + link.sampleCount(phase, symbol + 1) - back),
    );
    const raised = raisedPoints(centred, places.filter(isSent), link);
    return { phase, start, places: places.filter(isSent), ...earlinessOf(raised, link) };
  });
  const best = fits[indexOfMost(fits.map(({ peak }) => peak))];
  const isDistinct = best.peak > (1 + DISTINCT / Math.sqrt(ends.length)) * best.floor;
  const { phase, start, places } = isDistinct ? best : fits[0];
  const early = isDistinct ? best.samples : back;
  const residual = isDistinct ? residualOffset(raisedPoints(centred, places, link), places, early, link) : 0;

  // A late grid may have passed over a symbol that starts at the very first sample.
  const exact = start - back + Math.round(early);
  let first = energies.findIndex(isSent) || -1;
  const startOf = (symbol: number): number =>
    symbol < 0 ? exact - link.sampleCount(phase + period - 1, 1) : exact + link.sampleCount(phase, symbol);
  while (startOf(first) < 0) first++;
  return {
    sample: startOf(first),
    phase: (phase + period + first) % period,
    offsetHz: (rough + residual) * link.spacingHz,
    advance: Math.max(0, Math.min(cp, Math.round(early))),
  };
}
