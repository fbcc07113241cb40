import { type Chart, createLink, type Link, type Series } from '@ncflow/core';
import type { PsdResult } from '@ncflow/sinks';

/** One point for each subcarrier spacing, the mean over it, so that an exact spectrum has Welch's resolution. */
export function psdSeries(
  label: string,
  { frequencyHz, densityDb, referenceDb }: PsdResult,
  style?: Series['style'],
  { fftSize }: Link = createLink('paper'),
): Series {
  const step = frequencyHz.length / fftSize;
  const means = (values: readonly number[]): number[] =>
    Array.from({ length: fftSize }, (_, i) => values.slice(i * step, (i + 1) * step).reduce((a, b) => a + b) / step);
  const y = means(densityDb.map((level) => 10 ** ((level - referenceDb) / 10))).map((power) => 10 * Math.log10(power));
  return { label, x: means(frequencyHz).map((hertz) => hertz / 1e6), y, style };
}

export const psdChart = (title: string, series: readonly Series[]): Chart => ({
  title,
  x: { label: 'Frequency', unit: 'MHz' },
  y: { label: 'PSD', unit: 'dBr' },
  series,
});
