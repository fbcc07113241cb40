/** Positions in pixels, from the figure's top left corner. */

export type Point = readonly [x: number, y: number];

export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** In a path, lifts the pen. */
export const GAP: Point = [Number.NaN, Number.NaN];

export function isInside([x, y]: Point, { left, right, top, bottom }: Frame): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
