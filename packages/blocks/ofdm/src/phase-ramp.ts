/**
 * A carrier offset turns all subcarriers alike, and a clock's drift turns each in proportion to its index k. Both are
 * found at once, as the line through the strongest frequencies of the subcarriers' raised points.
 */
import type { Link } from '@ncflow/core';
import { createFft } from '@ncflow/dsp';
import { orderOf } from './power-law.js';

/** Subcarrier k turns by `turn + k drift` radians in each symbol. */
export interface PhaseRamp {
  readonly turn: number;
  readonly drift: number;
}

const MOST_CLOCK_ERROR = 100e-6;
/** Neighbouring subcarriers are pooled into so many groups, to keep the search short. */
const GROUPS = 48;

/** `raised` has a row for each symbol. */
export function findRamp(raised: readonly Float64Array[], link: Link): PhaseRamp {
  const { carriers } = link;
  const size = 2 ** Math.ceil(Math.log2(4 * raised.length));
  const [fft, series, spectrum] = [createFft(size), new Float64Array(2 * size), new Float64Array(2 * size)];
  const width = Math.ceil(carriers.length / GROUPS);
  const groups: { k: number; power: Float64Array }[] = [];
  for (let first = 0; first < carriers.length; first += width) {
    const [end, power] = [Math.min(carriers.length, first + width), new Float64Array(size)];
    for (let i = first; i < end; i++) {
      for (let symbol = 0; symbol < raised.length; symbol++) {
        series[2 * symbol] = raised[symbol][2 * i];
        series[2 * symbol + 1] = raised[symbol][2 * i + 1];
      }
      fft(series, spectrum);
      for (let bin = 0; bin < size; bin++) power[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    }
    groups.push({ k: (carriers[first] + carriers[end - 1]) / 2, power });
  }
  const radiansPerBin = (2 * Math.PI) / size / orderOf(link);
  const edge = Math.max(1, ...carriers.map(Math.abs));
  const reach = Math.ceil(
    (2 * Math.PI * edge * MOST_CLOCK_ERROR * link.sampleCount(0, 1)) / link.fftSize / radiansPerBin,
  );
  let best = { score: -1, bin: 0, tilt: 0 };
  for (let step = 0; step <= 2 * reach; step++) {
    const tilt = step % 2 ? (step + 1) / 2 : -step / 2;
    const scores = new Float64Array(size);
    for (const { k, power } of groups) {
      const shift = Math.round((tilt * k) / edge);
      for (let bin = 0; bin < size; bin++) scores[bin] += power[(bin + shift) & (size - 1)];
    }
    for (let bin = 0; bin < size; bin++) if (scores[bin] > best.score) best = { score: scores[bin], bin, tilt };
  }
  return {
    turn: radiansPerBin * (best.bin < size / 2 ? best.bin : best.bin - size),
    drift: (radiansPerBin * best.tilt) / edge,
  };
}
