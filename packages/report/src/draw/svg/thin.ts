import { clamp } from './axes.js';

/** A point of a series, and where it falls in pixels. Both pixels are NaN if the axes have no place for it. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly left: number;
  readonly top: number;
  readonly interval?: readonly [number, number];
}

/** Keeps the first, lowest, highest and last point of each pixel column, and the gaps between columns. */
export function thinCurve(points: readonly Point[], from: number, to: number): Point[] {
  const columnOf = ({ left }: Point): number => Math.floor(clamp(left, from - 1, to + 1));
  const columns: Point[][] = [];
  points.forEach((point, i) => {
    if (Number.isNaN(point.top)) return;
    const column = columns.at(-1);
    if (column && columnOf(column[0]) === columnOf(point)) column.push(point);
    else columns.push(...(column && Number.isNaN(points[i - 1].top) ? [[points[i - 1]]] : []), [point]);
  });
  return columns.flatMap((column) => {
    const sorted = column.toSorted((a, b) => a.top - b.top);
    const kept = [column[0], column.at(-1), sorted[0], sorted.at(-1)];
    return column.filter((point) => kept.includes(point));
  });
}

/** Keeps one point per cell of the finest grid that leaves at most `limit`, so outliers survive. */
export function thinCloud(points: Point[], limit: number, cell = 1): Point[] {
  if (points.length <= limit) return points;
  const cells = new Map(points.map((at) => [Math.floor(at.top / cell) * 4096 + Math.floor(at.left / cell), at]));
  return thinCloud([...cells.values()], limit, cell + 1);
}
