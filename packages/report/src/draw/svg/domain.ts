import type { Axis, Chart } from '@ncflow/core';

export type Domain = readonly [number, number];

/** The range to show on one axis: the one asked for if it can be drawn, or else one that fits the data. */
export function domainOf(chart: Chart, dimension: 'x' | 'y'): Domain {
  const axis = chart[dimension];
  if (axis.domain?.every((end) => isDrawable(end, axis)) && !isFlat(axis.domain)) return axis.domain;

  const [low, high] = extentOf(chart, dimension);
  if (low > high) return axis.scale === 'log' ? [0.1, 1] : [0, 1];
  if (axis.scale === 'log') return enclosingDecades(low, high);
  if (isFlat([low, high])) return widen(low, high, Math.abs(low) / 10 || 1);
  // A curve runs from edge to edge, but needs room above and below; a cloud needs it all round.
  const needsRoom = dimension === 'y' || chart.series.some(({ style }) => style === 'scatter');
  return widen(low, high, needsRoom ? (high - low) / 20 : 0);
}

function extentOf(chart: Chart, dimension: 'x' | 'y'): Domain {
  const axis = chart[dimension];
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const include = (value: number): void => {
    if (!isDrawable(value, axis)) return;
    low = Math.min(low, value);
    high = Math.max(high, value);
  };
  for (const series of chart.series) {
    series[dimension].forEach(include);
    if (dimension === 'x') continue;
    series.intervals?.forEach(([bottom, top], index) => {
      include(top);
      // An upper bound's arrow hangs below it.
      include(axis.scale === 'log' && series.y[index] === 0 ? top / 3 : bottom);
    });
  }
  return [low, high];
}

function isDrawable(value: number, axis: Axis): boolean {
  return Number.isFinite(value) && (axis.scale !== 'log' || value > 0);
}

function isFlat([from, to]: Domain): boolean {
  return Math.abs(to - from) <= 1e-11 * Math.abs(to);
}

function widen(low: number, high: number, margin: number): Domain {
  return [low - margin, high + margin];
}

function enclosingDecades(low: number, high: number): Domain {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const margin = first === last ? 1 : 0;
  return [
    Math.max(powerOfTen(first - margin), Number.MIN_VALUE),
    Math.min(powerOfTen(last + margin), Number.MAX_VALUE),
  ];
}

/** Exact, which `10 ** -5` is not. */
export function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
