import type { Series } from '@ncflow/core';
import { clamp, type Frame, GAP, isInside, type Point } from './geometry.js';
import type { Layout } from './layout.js';
import { thinCloud, thinCurve } from './thin.js';

export interface ErrorBar {
  readonly x: number;
  readonly low: number;
  readonly high: number;
}

/** A series in pixels, thinned to what the eye can resolve. */
export interface Trace {
  readonly label: string;
  readonly style: NonNullable<Series['style']>;
  readonly path: readonly Point[];
  readonly markers: readonly Point[];
  readonly errorBars: readonly ErrorBar[];
  readonly upperBounds: readonly Point[];
}

const MAX_MARKERS = 150;
const MAX_CLOUD_POINTS = 12_000;

export function traceOf(series: Series, layout: Layout): Trace {
  const { label, style = 'line' } = series;
  const { frame, x, y } = layout;
  const points = Array.from(series.x, (value, index): Point => [x.toPixel(value), y.toPixel(series.y[index])]);
  const path = style === 'scatter' ? [] : thinCurve(points, frame);
  const marked = style === 'scatter' || style === 'points' ? points : lonePoints(path);
  const markers = visible(marked, frame, style === 'scatter' ? MAX_CLOUD_POINTS : MAX_MARKERS);
  return { label, style, path, markers, ...intervalsOf(series, points, layout) };
}

/** The height of a path where it first crosses `x`, or NaN if it does not. */
export function heightAt(path: readonly Point[], x: number): number {
  const end = path.findIndex((point, index) => index > 0 && (path[index - 1][0] - x) * (point[0] - x) <= 0);
  if (end < 0) return Number.NaN;
  const [[x0, y0], [x1, y1]] = [path[end - 1], path[end]];
  return x0 === x1 ? y0 : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** `count` points evenly spaced along the visible part of a path, shifted by `phase` (0 to 1) of their spacing. */
export function pointsAlong(path: readonly Point[], frame: Frame, count: number, phase: number): Point[] {
  const xs = path.filter(([, y]) => y >= frame.top && y <= frame.bottom).map(([x]) => x);
  const left = Math.max(
    frame.left,
    xs.reduce((a, b) => Math.min(a, b), frame.right),
  );
  const right = Math.min(
    frame.right,
    xs.reduce((a, b) => Math.max(a, b), frame.left),
  );
  if (left >= right) return [];
  return Array.from({ length: count }, (_, index): Point => {
    const x = left + ((right - left) * (index + phase)) / count;
    return [x, heightAt(path, x)];
  }).filter((point) => isInside(point, frame));
}

function intervalsOf(
  series: Series,
  points: readonly Point[],
  { frame, y }: Layout,
): Pick<Trace, 'errorBars' | 'upperBounds'> {
  const bars: ErrorBar[] = [];
  const bounds: Point[] = [];
  series.intervals?.slice(0, points.length).forEach(([low, high], index) => {
    const [x] = points[index];
    if (y.isLog && series.y[index] === 0) bounds.push([x, y.toPixel(high)]);
    else if (isInside(points[index], frame) && !Number.isNaN(low + high)) {
      bars.push({ x, low: barEnd(low), high: barEnd(high) });
    }
  });
  return {
    errorBars: thinCloud(bars, MAX_MARKERS, (bar) => [bar.x, 0]),
    upperBounds: visible(bounds, frame, MAX_MARKERS),
  };

  /** An end with no place on the axis, such as 0 on a log scale, runs off the frame. */
  function barEnd(value: number): number {
    return y.toPixel(clamp(value, y.isLog ? Number.MIN_VALUE : -Number.MAX_VALUE, Number.MAX_VALUE));
  }
}

/** Points with a gap on both sides, which a line would not show. */
function lonePoints(path: readonly Point[]): Point[] {
  return path.filter((_, index) => (path[index - 1] ?? GAP) === GAP && (path[index + 1] ?? GAP) === GAP);
}

function visible(points: readonly Point[], frame: Frame, limit: number): readonly Point[] {
  const inside = points.filter((point) => isInside(point, frame));
  return thinCloud(inside, limit, (point) => point);
}
