/** Finds the series that would be drawn on top of one another. */
import type { Chart } from '@ncflow/core';
import { singleLine } from '../text.js';
import { type Scales, scaleOf } from './axes.js';
import { barOf, frameOf, type Outline, outlineOf, spanOf, traceOf } from './trace.js';

/** On a grid of its own, so that the answer does not depend on the layout. The tolerance is 0.5% of each axis. */
const [GRID, REACH] = [400, 2];

interface Shape {
  readonly style: string;
  readonly outline: Outline;
  /** The places of markers, error bars and upper bounds. */
  readonly spots: readonly number[];
}

const gridOf = (chart: Chart): Scales => ({ x: scaleOf(chart, 'x', [0, GRID]), y: scaleOf(chart, 'y', [GRID, 0]) });

/** None for a cloud or a curve that turns back, which an outline does not describe, nor for one that is not seen. */
function shapesOf(chart: Chart): (Shape | undefined)[] {
  const scales = gridOf(chart);
  return chart.series.map((series) => {
    const { style, path, shown, markers, upperBounds } = traceOf(series, scales);
    const turnsBack = series.x.some((x, i) => x < series.x[i - 1]);
    if (style === 'scatter' || turnsBack || shown.length + upperBounds.length === 0) return undefined;
    const spots = [...markers, ...upperBounds].flatMap((at) => [at.left, at.top, ...barOf(at, scales)]);
    return { style, outline: outlineOf(path, frameOf(scales)), spots };
  });
}

const liesAlong = (a: Outline, b: Outline): boolean =>
  [...a].every(([column, [top, bottom]]) => {
    const [from, to] = spanOf(b, column + 1 - REACH, column + REACH - 1);
    return top >= from - REACH && bottom <= to + REACH;
  });

const coincide = (a?: Shape, b?: Shape): boolean =>
  !!a &&
  a.style === b?.style &&
  a.spots.length === b.spots.length &&
  a.spots.every((spot, i) => Math.abs(spot - b.spots[i]) <= REACH) &&
  liesAlong(a.outline, b.outline) &&
  liesAlong(b.outline, a.outline);

/** The indices of the series, in groups. Within a group, every two coincide. */
export function coincidingGroups(chart: Chart): number[][] {
  const shapes = chart.series.length > 1 ? shapesOf(chart) : [];
  const groups: number[][] = [];
  for (const index of chart.series.keys()) {
    const group = groups.find((members) => members.every((member) => coincide(shapes[member], shapes[index])));
    if (group) group.push(index);
    else groups.push([index]);
  }
  return groups;
}

/** The tolerance, in the units of the axes and rounded up. */
export function toleranceOf(chart: Chart): string {
  const scales = gridOf(chart);
  const [y, x] = (['y', 'x'] as const).map((dimension) => {
    const { label, unit, scale } = chart[dimension];
    const [a, b] = [...(scales[dimension].domain ?? [])].sort((p, q) => p - q);
    const step =
      scale === 'log' ? 100 * Math.expm1((Math.log(b) - Math.log(a)) * (REACH / GRID)) : ((b - a) * REACH) / GRID;
    const digit = 10 ** (Math.floor(Math.log10(step)) - 1);
    const amount = Number((Math.ceil(step / digit - 1e-9) * digit).toPrecision(2));
    if (scale === 'log') return `${amount}% in ${label}`;
    // A difference of levels is in plain dB, whatever they are relative to.
    return unit ? `${amount} ${unit.replace(/^dB.*/, 'dB')}` : `${amount} in ${label}`;
  });
  return singleLine(`Coinciding curves are drawn once: they lie within ${y} and ${x} of each other.`);
}
