import { clamp, type Frame, GAP, type Point } from './geometry.js';

/** Keeps the first, lowest, highest and last point of each pixel column, so the curve's envelope survives. */
export function thinCurve(points: readonly Point[], frame: Frame): Point[] {
  const columnOf = ([x]: Point): number => Math.floor(clamp(x, frame.left - 1, frame.right + 1));
  const path: Point[] = [];
  let column: Point[] = [];
  let afterGap = false;
  for (const point of points) {
    if (Number.isNaN(point[0] + point[1])) {
      afterGap = true;
      continue;
    }
    if (column.length > 0 && columnOf(point) !== columnOf(column[0])) {
      path.push(...envelope(column), ...(afterGap ? [GAP] : []));
      column = [];
    }
    column.push(point);
    afterGap = false;
  }
  return [...path, ...envelope(column)];
}

/** Keeps one item per cell of the finest grid that leaves at most `limit`, so outliers survive. */
export function thinCloud<T>(items: readonly T[], limit: number, pointOf: (item: T) => Point): readonly T[] {
  let kept = items;
  for (let cellSize = 1; kept.length > limit; cellSize++) {
    const cells = new Map<number, T>();
    for (const item of kept) {
      const [x, y] = pointOf(item);
      cells.set(Math.floor(y / cellSize) * 4096 + Math.floor(x / cellSize), item);
    }
    kept = [...cells.values()];
  }
  return kept;
}

function envelope(column: readonly Point[]): readonly Point[] {
  if (column.length <= 2) return column;
  const top = column.reduce((best, point) => (point[1] < best[1] ? point : best));
  const bottom = column.reduce((best, point) => (point[1] > best[1] ? point : best));
  return column.filter(
    (point, index) => point === top || point === bottom || index === 0 || index === column.length - 1,
  );
}
