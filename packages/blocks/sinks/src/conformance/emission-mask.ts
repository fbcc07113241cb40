/** Sweeps each segment's rectangular filter over the spectrum, on both sides of the channel. */
import type { Limits, MaskSegment } from '@ncflow/link';
import { ratioDb } from '../decibels.js';
import { bandPower, type Spectrum } from '../spectrum.js';
import { beyondNyquist, type LimitResult, megahertz, statusOf, type Trace, worstOf } from './result.js';

/** The spectrum as the tests read it. */
export interface Analyser {
  readonly nyquistHz: number;
  /** The power in a rectangular filter, in dB over the signal's. */
  levelDb(centerHz: number, bandwidthHz: number): number;
}

export function analyserOf(spectrum: Spectrum): Analyser {
  const { frequencyHz, density } = spectrum;
  const rateHz = (frequencyHz[1] - frequencyHz[0]) * density.length;
  const nyquistHz = Number((rateHz / 2).toPrecision(10));
  const total = bandPower(spectrum, -nyquistHz, nyquistHz);
  return {
    nyquistHz,
    levelDb: (centerHz, bandwidthHz) =>
      ratioDb(bandPower(spectrum, centerHz - bandwidthHz / 2, centerHz + bandwidthHz / 2), total),
  };
}

interface Reading {
  readonly hertz: number;
  readonly levelDb: number;
  readonly limitDb: number | null;
  readonly marginDb?: number;
}

/** Both ends, and places between that are at most a step apart. */
function placesOf(fromHz: number, toHz: number, stepHz: number): number[] {
  const steps = Math.ceil((toHz - fromHz) / stepHz);
  return Array.from({ length: steps + 1 }, (_, i) => fromHz + (i && (i * (toHz - fromHz)) / steps));
}

function limitAt({ fromHz, toHz, fromDb, toDb }: MaskSegment, offsetHz: number): number {
  return toHz > fromHz ? fromDb + ((toDb - fromDb) * (offsetHz - fromHz)) / (toHz - fromHz) : fromDb;
}

function nameOf({ bandwidthHz }: MaskSegment, fromHz: number, toHz: number): string {
  const range = Number.isFinite(toHz) ? `${megahertz(fromHz)} to ${megahertz(toHz)}` : `beyond ${megahertz(fromHz)}`;
  return `Mask, ${range} MHz, in ${bandwidthHz / 1e3} kHz`;
}

export function testMask(analyser: Analyser, limits: Limits): { results: LimitResult[]; trace: Trace } {
  const { nyquistHz, levelDb } = analyser;
  const { unit, segments } = limits.mask;
  const [first] = segments;
  const sightOf = ({ bandwidthHz }: MaskSegment): number => nyquistHz - bandwidthHz / 2;

  const edgeHz = Math.min(Math.max(first.fromHz, limits.channelWidthHz / 2), sightOf(first));
  const inner = placesOf(-edgeHz, edgeHz, first.bandwidthHz / 2);
  const peakDb = (bandwidthHz: number): number =>
    inner.reduce((most, hertz) => Math.max(most, levelDb(hertz, bandwidthHz)), -Infinity);
  const offsetDb = ({ bandwidthHz }: MaskSegment): number =>
    unit === 'dBm' ? Number(limits.powerDbm) : -peakDb(bandwidthHz);

  const innerOffsetDb = offsetDb(first);
  let readings: Reading[] = inner
    .filter((hertz) => Math.abs(hertz) < first.fromHz)
    .map((hertz) => ({ hertz, levelDb: levelDb(hertz, first.bandwidthHz) + innerOffsetDb, limitDb: null }));
  const results: LimitResult[] = [];
  for (const segment of segments) {
    const { fromHz, bandwidthHz } = segment;
    const toHz = segment.isOpen ? Infinity : segment.toHz;
    const seenHz = Math.min(toHz, sightOf(segment));
    if (seenHz >= fromHz) {
      const offset = offsetDb(segment);
      const read = (hertz: number): Reading => {
        const [level, limitDb] = [levelDb(hertz, bandwidthHz) + offset, limitAt(segment, Math.abs(hertz))];
        return { hertz, levelDb: level, limitDb, marginDb: limitDb - level };
      };
      const places = placesOf(fromHz, seenHz, bandwidthHz / 8);
      const [lower, upper] = [places.toReversed().map((hertz) => read(-hertz)), places.map(read)];
      readings = [...lower, ...readings, ...upper];
      const worst = worstOf([...lower, ...upper]) as Required<Reading>;
      results.push({
        test: 'mask',
        name: nameOf(segment, fromHz, seenHz),
        status: statusOf(worst.marginDb),
        marginDb: worst.marginDb,
        measured: worst.levelDb,
        limit: Number(worst.limitDb),
        unit,
        worstHz: worst.hertz,
      });
    }
    if (seenHz < toHz) results.push(beyondNyquist('mask', nameOf(segment, Math.max(fromHz, seenHz), toHz), nyquistHz));
  }
  const trace = {
    unit,
    frequencyHz: readings.map(({ hertz }) => hertz),
    levelDb: readings.map((reading) => reading.levelDb),
    limitDb: readings.map(({ limitDb }) => limitDb),
  };
  return { results, trace };
}
