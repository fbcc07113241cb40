import type { Axis, Chart } from '@ncflow/core';
import * as Plot from '@observablehq/plot';

type Dimension = 'x' | 'y';
type Domain = readonly [number, number];
/** The scales of one frame, with their ranges in pixels. */
export type Scales = Readonly<Record<Dimension, Plot.Scale>>;

export const isDrawable = (value: number, scale?: string | null): boolean =>
  Number.isFinite(value) && (scale !== 'log' || value > 0);
const isFlat = ([from, to]: Domain): boolean => Math.abs(to - from) <= 1e-11 * Math.abs(to);
const isDecade = (value: number): boolean => /^1\.0+e/.test(value.toExponential(6));

/** Over the range that was asked for if it can be drawn, or else over one that fits the data. */
export function scaleOf(chart: Chart, dimension: Dimension, range: Domain = [0, 1]): Plot.Scale {
  const { scale: type = 'linear', domain } = chart[dimension];
  const isUsable = domain?.every((end) => isDrawable(end, type)) && !isFlat(domain);
  const options = isUsable ? { domain } : { domain: fit(chart, dimension, type), nice: type === 'log' };
  return Plot.scale({ [dimension]: { type, range, ...options } });
}

function fit({ series }: Chart, dimension: Dimension, scale: Axis['scale']): Domain {
  // An upper bound's arrow hangs below it.
  const ends = series.flatMap(({ y, intervals = [] }) =>
    intervals.flatMap(([low, high], i) => [scale === 'log' && y[i] === 0 ? high / 3 : low, high]),
  );
  const all = series.flatMap((each) => Array.from(each[dimension])).concat(dimension === 'y' ? ends : []);
  const values = all.filter((value) => isDrawable(value, scale));
  if (values.length === 0) return scale === 'log' ? [0.1, 1] : [0, 1];
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const spread = isFlat([low, high]) ? 2 : 1;
  if (scale === 'log') return [low / spread, high * spread].map((end) => clamp(end, 1e-307, 1e308)) as [number, number];
  // A curve runs from edge to edge, but needs room above and below; a cloud needs it all round.
  const needsRoom = dimension === 'y' || series.some(({ style }) => style === 'scatter');
  const margin = spread > 1 ? Math.abs(low) / 10 || 1 : needsRoom ? (high - low) / 20 : 0;
  return [low - margin, high + margin];
}

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** The grid and the ticks. Within a decade, powers of ten are too few to read a log axis by. */
export function axisMarks(dimension: Dimension, { type, domain = [] }: Plot.Scale): Plot.Markish {
  const [low, high] = [...domain].sort((a, b) => a - b);
  const byDecades = type === 'log' && high / low > 9.99;
  const size = Math.max(-low, high);
  const isScientific = size >= 1e6 || high - low < 1e-3;
  // Labels that need many digits to differ get more room.
  const ticks = byDecades ? 12 : isScientific || size > 1e4 * Math.min(1, high - low) ? 4 : 8;
  const isMajor = (value: number): boolean => !byDecades || isDecade(value);
  const asDecade = (value: number): string => (isMajor(value) ? `10^${Math.round(Math.log10(value))}` : '');
  const format = byDecades ? { text: asDecade } : { tickFormat: isScientific ? '~e' : type === 'log' ? '~g' : 'f' };
  const grid = { ticks, strokeWidth: 0.7, strokeOpacity: (value: number): number => (isMajor(value) ? 0.2 : 0.07) };
  const axis = { ticks, ...format, label: null, tickSize: 4, tickPadding: 5, render: raiseExponents };
  return dimension === 'x' ? [Plot.gridX(grid), Plot.axisX(axis)] : [Plot.gridY(grid), Plot.axisY(axis)];
}

/** Unicode's superscript digits are uneven in most fonts, so exponents are set as small raised text. */
const raiseExponents: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const group = next?.(index, scales, values, dimensions, context) ?? null;
  for (const label of Array.from(group?.querySelectorAll('text') ?? [])) {
    const text = String(label.textContent).replace(/^0e.*/, '0').replace(/e\+?/, '×10^').replaceAll('-', '−');
    label.innerHTML = text.replace(/\^(.*)/, '<tspan dy="-5" font-size="9.5">$1</tspan>');
  }
  return group;
};
