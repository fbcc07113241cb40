/** Where a series falls in a frame, in pixels. */
import type { Series } from '@ncflow/core';
import { clamp, isDrawable, type Scales } from './axes.js';
import { type Point, thinCloud, thinCurve } from './thin.js';

export interface Trace extends Required<Pick<Series, 'style'>> {
  readonly path: Point[];
  /** The points within the frame, from left to right. */
  readonly shown: Point[];
  readonly markers: Point[];
  readonly upperBounds: Point[];
}

/** The top and the bottom of what is drawn in each column of pixels that has anything. */
export type Outline = Map<number, readonly [top: number, bottom: number]>;

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

const [MAX_MARKERS, MAX_CLOUD_POINTS] = [150, 12_000];

export function frameOf({ x, y }: Scales): Box {
  const [[left, right], [bottom, top]] = [x, y].map(({ range = [] }) => [...range]);
  return { left, right, top, bottom };
}

export function traceOf({ style = 'line', x: xs, y: ys, intervals }: Series, scales: Scales): Trace {
  const place = (x: number, y: number, interval?: Point['interval']): Point =>
    isDrawable(x, scales.x.type) && isDrawable(y, scales.y.type)
      ? { x, y, interval, left: scales.x.apply(x), top: scales.y.apply(y) }
      : { x: Number.NaN, y: Number.NaN, left: Number.NaN, top: Number.NaN };
  const frame = frameOf(scales);
  const isInside = ({ left, top }: Point): boolean =>
    left > frame.left - 0.01 && left < frame.right + 0.01 && top > frame.top - 0.01 && top < frame.bottom + 0.01;
  const points = Array.from(xs, (x, i) => place(x, ys[i], intervals?.[i]));
  const path = style === 'scatter' ? [] : thinCurve(points, frame.left, frame.right);
  // A line would not show a point with a gap on both sides.
  const lone = path.filter((_, i) => !Number.isFinite(path[i - 1]?.x) && !Number.isFinite(path[i + 1]?.x));
  const marked = style === 'scatter' || style === 'points' ? points : lone;
  const markers = thinCloud(marked.filter(isInside), style === 'scatter' ? MAX_CLOUD_POINTS : MAX_MARKERS);
  const shown = (style === 'scatter' ? markers : path).filter(isInside).sort((a, b) => a.left - b.left);
  const bounds = intervals?.flatMap(([, high], i) =>
    scales.y.type === 'log' && ys[i] === 0 ? place(xs[i], high) : [],
  );
  return { style, path, shown, markers, upperBounds: thinCloud(bounds?.filter(isInside) ?? [], MAX_MARKERS) };
}

/** The rows of a point's error bar, or its own row twice. An end with no place on the axis is at the frame's foot. */
export function barOf({ y, interval = [y, y] }: Point, scales: Scales): [top: number, bottom: number] {
  const { top, bottom } = frameOf(scales);
  const rows = interval.map((end) =>
    isDrawable(end, scales.y.type) ? clamp(scales.y.apply(end), top, bottom) : bottom,
  );
  return [Math.min(...rows), Math.max(...rows)];
}

export function widen(outline: Outline, column: number, ...rows: number[]): void {
  const all = [...rows, ...(outline.get(column) ?? [])];
  outline.set(column, [Math.min(...all), Math.max(...all)]);
}

/** Of a line. Where it leaves by the top or the bottom, it is taken to run along that edge. */
export function outlineOf(path: readonly Point[], frame: Box): Outline {
  const outline: Outline = new Map();
  for (const [i, point] of path.entries()) {
    if (Number.isNaN(point.top)) continue;
    const next = Number.isFinite(path[i + 1]?.top) ? path[i + 1] : point;
    const [a, b] = point.left <= next.left ? [point, next] : [next, point];
    const rowAt = (left: number, upright: number): number => {
      const share = b.left > a.left ? clamp((left - a.left) / (b.left - a.left), 0, 1) : upright;
      return clamp(a.top + share * (b.top - a.top), frame.top, frame.bottom);
    };
    for (let column = Math.floor(Math.max(a.left, frame.left)); column <= Math.min(b.left, frame.right); column++)
      widen(outline, column, rowAt(column, 0), rowAt(column + 1, 1));
  }
  return outline;
}

/** The top and the bottom over some columns. With nothing in them, the top is +∞ and the bottom −∞. */
export function spanOf(outline: Outline, from: number, to: number): [top: number, bottom: number] {
  const span: [number, number] = [Infinity, -Infinity];
  for (let column = Math.floor(from); column <= to; column++) {
    const rows = outline.get(column);
    if (rows) [span[0], span[1]] = [Math.min(span[0], rows[0]), Math.max(span[1], rows[1])];
  }
  return span;
}
