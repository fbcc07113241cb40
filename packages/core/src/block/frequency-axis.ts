import type { Axis } from './chart.js';

/** A chart's axis for these ascending frequencies, and their values in its unit. */
export function frequencyAxis(frequencyHz: readonly number[]): { axis: Axis; values: number[] } {
  const widest = Math.max(Math.abs(frequencyHz[0]), Math.abs(frequencyHz.at(-1) ?? 0), 1);
  const prefix = Math.min(3, Math.floor(Math.log10(widest) / 3));
  const axis = { label: 'Frequency', unit: ['Hz', 'kHz', 'MHz', 'GHz'][prefix] };
  return { axis, values: frequencyHz.map((hertz) => hertz / 1000 ** prefix) };
}
