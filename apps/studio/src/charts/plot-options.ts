import type { Axis, Chart, Series } from '@ncflow/core';
import uPlot from 'uplot';
import type { Look } from './looks.js';

const MAX_POINTS = 4096;

/** A dense curve's least and greatest value in each short stretch, in their order. Exports keep every point. */
function thinned(series: Series): Series {
  const half = Math.ceil(series.x.length / MAX_POINTS);
  if (half < 2 || series.style === 'scatter') return series;
  const [x, y]: number[][] = [[], []];
  for (let at = 0; at + half < series.x.length; at += 2 * half) {
    const stretch = series.y.slice(at, at + 2 * half);
    const ends = [Math.min(...stretch), Math.max(...stretch)];
    x.push(series.x[at], series.x[at + half]);
    y.push(...(stretch[0] > stretch[stretch.length - 1] ? ends.reverse() : ends));
  }
  return { ...series, x, y };
}

/** uPlot wants one ascending x for all series. */
export function alignedData({ series, y }: Chart): uPlot.AlignedData {
  const tables = series.map(thinned).map((each): uPlot.AlignedData => {
    const order =
      each.style === 'scatter'
        ? each.x.map((_, i) => i).sort((a, b) => each.x[a] - each.x[b])
        : each.x.map((_, i) => i);
    const drawable = (value: number): number | null =>
      Number.isFinite(value) && (y.scale !== 'log' || value > 0) ? value : null;
    return [order.map((i) => each.x[i]), order.map((i) => drawable(each.y[i]))];
  });
  return tables.length > 1 ? uPlot.join(tables) : tables[0];
}

/** Error bars, and for a point with no errors a mark at its upper bound. */
function drawIntervals(plot: uPlot, series: readonly Series[], looks: readonly Look[]): void {
  const { ctx } = plot;
  const tick = 4 * devicePixelRatio;
  ctx.save();
  ctx.setLineDash([]);
  ctx.lineWidth = devicePixelRatio;
  // A plot that is about to be replaced may draw once more, with series that it has no looks for.
  for (const [index, { x, intervals = [] }] of series.slice(0, looks.length).entries()) {
    ctx.strokeStyle = looks[index].color;
    for (const [i, [low, high]] of intervals.entries()) {
      const [at, top] = [plot.valToPos(x[i], 'x', true), plot.valToPos(high, 'y', true)];
      const bottom = Math.min(
        plot.bbox.top + plot.bbox.height,
        low > 0 ? plot.valToPos(low, 'y', true) : top + 4 * tick,
      );
      const foot =
        low > 0
          ? `M${at - tick},${bottom}h${2 * tick}`
          : `M${at - tick},${bottom - tick}l${tick},${tick}l${tick},${-tick}`;
      ctx.stroke(new Path2D(`M${at - tick},${top}h${2 * tick}M${at},${top}V${bottom}${foot}`));
    }
  }
  ctx.restore();
}

/** Squares, since thousands of circles take longer to draw than the rest of the page. */
const cloud: uPlot.Series.PathBuilder = (plot, index) => {
  const fill = new Path2D();
  const size = 2 * devicePixelRatio;
  for (const [i, x] of Array.from(plot.data[0]).entries()) {
    fill.rect(
      Math.round(plot.valToPos(x, 'x', true)),
      Math.round(plot.valToPos(plot.data[index][i] ?? 0, 'y', true)),
      size,
      size,
    );
  }
  return { fill };
};

function logRange(series: readonly Series[]): [number, number] {
  const values = series
    .flatMap(({ y, intervals = [] }) => [...y, ...intervals.map(([, high]) => high / 2)])
    .filter((value) => value > 0);
  return [10 ** Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b), 1e-3))), 1];
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
function powerOfTen(value: number | null): string {
  const exponent = Math.round(Math.log10(value ?? 3) * 1e6) / 1e6;
  return Number.isInteger(exponent)
    ? `10${String(exponent).replace(/./g, (sign) => SUPERSCRIPTS[Number(sign)] ?? '⁻')}`
    : '';
}

/** `latest` gives the chart as it now is, since a plot outlives many updates of its data. */
export function plotOptions(
  latest: () => Chart,
  looks: readonly Look[],
  isDark: boolean,
): Omit<uPlot.Options, 'width' | 'height'> {
  const { x, y, series } = latest();
  const font = '11px system-ui, sans-serif';
  const grid = { stroke: isDark ? '#2a3038' : '#e6e9ed', width: 1 };
  const axis = ({ label, unit }: Axis, size: number): uPlot.Axis => ({
    label: unit ? `${label} (${unit})` : label,
    stroke: isDark ? '#a7b0bb' : '#55606c',
    font,
    labelFont: font,
    labelSize: 15,
    size,
    gap: 3,
    grid,
    ticks: { ...grid, size: 3 },
  });
  const isLog = y.scale === 'log';
  const decades = (_: uPlot, __: number, min: number): number[] =>
    Array.from({ length: 1 - Math.round(Math.log10(min)) }, (___, i) => 10 ** -i).reverse();
  return {
    legend: { show: false },
    cursor: { points: { show: false } },
    padding: [8, 12, 0, 0],
    scales: {
      x: { time: false, ...(x.domain && { range: [...x.domain] as [number, number] }) },
      y: isLog
        ? { distr: 3, range: () => logRange(latest().series) }
        : { ...(y.domain && { range: [...y.domain] as [number, number] }) },
    },
    axes: [
      { ...axis(x, 20), space: 40 },
      {
        ...axis(y, 36),
        space: 24,
        ...(isLog && { splits: decades, filter: (_, splits) => splits, values: (_, splits) => splits.map(powerOfTen) }),
      },
    ],
    series: [
      {},
      ...series.map(({ style }, i): uPlot.Series => {
        const { color, width, dash } = looks[i];
        if (style === 'scatter') return { paths: cloud, fill: `${color}c0`, width: 0, points: { show: false } };
        return {
          stroke: color,
          width,
          dash: dash && [...dash],
          pxAlign: false,
          points: { show: style === 'points', size: 5, fill: color },
        };
      }),
    ],
    hooks: { draw: [(plot) => drawIntervals(plot, latest().series, looks)] },
  };
}
