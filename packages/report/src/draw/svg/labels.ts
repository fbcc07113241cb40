/** Two ways to name curves where they run. Each gives nothing unless it can name every one, clear of all else. */
import * as Plot from '@observablehq/plot';
import { clamp, type Scales } from './axes.js';
import type { Curve } from './curves.js';
import { type Label, LINE, labelMark, labelOf } from './label-text.js';
import { sample } from './legend.js';
import { type Box, barOf, frameOf, type Outline, outlineOf, spanOf, widen } from './trace.js';

/** A label is much nearer to its own curve than to another. */
const [NEAR, CLEAR] = [4, 14];
const [MARKER, LONGEST_ARROW] = [5, 40];
const [INSIDE_WIDTH, MARGIN_WIDTH] = [300, 172];
const [LEADER, SAMPLE, GAP] = [24, 18, 7];

/** How far the labels in the margin may reach below the frame. */
const OVERHANG = 45;

const canBeLabelled = (curves: readonly Curve[]): boolean =>
  curves.every(({ style, shown, upperBounds }) => style !== 'scatter' && shown.length + upperBounds.length > 0);

/** All of a curve's ink: its line, markers, error bars and arrows. */
function inkOf({ path, shown, markers, upperBounds }: Curve, scales: Scales): Outline {
  const frame = frameOf(scales);
  const ink = outlineOf(path, frame);
  for (const [column, [top, bottom]] of ink) if (top >= frame.bottom || bottom <= frame.top) ink.delete(column);
  const cover = (left: number, ...rows: number[]): void => {
    for (let column = Math.floor(left - MARKER); column <= left + MARKER; column++) widen(ink, column, ...rows);
  };
  for (const { left, top } of markers) cover(left, top - MARKER, top + MARKER);
  for (const point of shown) if (point.interval) cover(point.left, ...barOf(point, scales));
  for (const { left, top } of upperBounds) cover(left, top, top + LONGEST_ARROW);
  return ink;
}

const overlap = (a: Box, b: Box, room: number): boolean =>
  a.left < b.right + room && b.left < a.right + room && a.top < b.bottom + room && b.top < a.bottom + room;

function touches(ink: Outline, box: Box): boolean {
  for (let column = Math.floor(box.left - CLEAR); column <= box.right + CLEAR; column++) {
    const rows = ink.get(column);
    if (rows && rows[0] < box.bottom + CLEAR && rows[1] > box.top - CLEAR) return true;
  }
  return false;
}

/** The places in the frame just above and just below a curve. Those along which it runs most closely come first. */
function placesAlong(ink: Outline, { width, height }: Label, frame: Box): Box[] {
  const places: (Box & { slack: number })[] = [];
  for (let right = frame.right - NEAR; right - width >= frame.left + NEAR; right -= 10) {
    const left = right - width;
    const [top, bottom] = spanOf(ink, left - NEAR, right + NEAR);
    const ends = [left, right].filter((column) => ink.has(Math.floor(column))).length;
    const slack = Math.round((bottom - top) / 10) + 5 * (2 - ends);
    for (const row of [top - NEAR - height, bottom + NEAR])
      if (row >= frame.top + 2 && row + height <= frame.bottom - 2)
        places.push({ left, right, top: row, bottom: row + height, slack });
  }
  return places.sort((a, b) => a.slack - b.slack);
}

export function labelsInside(curves: readonly Curve[], scales: Scales): Plot.Markish[] | undefined {
  if (!canBeLabelled(curves)) return undefined;
  const frame = frameOf(scales);
  const inks = curves.map((curve) => inkOf(curve, scales));
  const taken: Box[] = [];
  const marks: Plot.Markish[] = [];
  for (const [i, curve] of curves.entries()) {
    const label = labelOf(curve, INSIDE_WIDTH);
    const isFree = (box: Box): boolean =>
      !taken.some((other) => overlap(box, other, CLEAR)) && !inks.some((ink, j) => j !== i && touches(ink, box));
    const box = label.lines.length <= curve.members.length + 1 && placesAlong(inks[i], label, frame).find(isFree);
    if (!box) return undefined;
    taken.push(box);
    marks.push(labelMark(label, box.left - frame.left, box.top - frame.bottom));
  }
  return marks;
}

const endOf = ({ shown, upperBounds }: Curve): { left: number; top: number } =>
  [...shown, ...upperBounds].reduce((last, point) => (point.left >= last.left ? point : last));

/** The room that labels need on the frame's right. None unless every curve ends there, and all the labels fit. */
export function marginFor(curves: readonly Curve[], scales: Scales): number | undefined {
  const { left, right, top, bottom } = frameOf(scales);
  if (curves.length < 2 || !canBeLabelled(curves)) return undefined;
  if (curves.some((curve) => endOf(curve).left < right - 0.06 * (right - left))) return undefined;
  const labels = curves.map((curve) => labelOf(curve, MARGIN_WIDTH));
  if (labels.reduce((sum, { height }) => sum + height + GAP, -GAP) > bottom - top + OVERHANG + LINE / 2)
    return undefined;
  return Math.ceil(LEADER + SAMPLE + NEAR + Math.max(...labels.map(({ width }) => width)));
}

/** The tops of boxes in a column, in order and apart, each as near to its wish as can be: isotonic regression. */
function stacked(wishes: readonly number[], heights: readonly number[], from: number, to: number): number[] {
  const starts = heights.map((_, i) => heights.slice(0, i).reduce((sum, height) => sum + height + GAP, 0));
  const pools: number[][] = [];
  const mean = (pool: readonly number[]): number => pool.reduce((a, b) => a + b) / pool.length;
  for (const [i, wish] of wishes.entries()) {
    pools.push([wish - starts[i]]);
    while (pools.length > 1 && mean(pools[pools.length - 2]) > mean(pools[pools.length - 1]))
      pools.push(pools.splice(-2).flat());
  }
  const lowest = to - starts[starts.length - 1] - heights[heights.length - 1];
  return pools.flatMap((pool) => pool.map(() => clamp(mean(pool), from, lowest))).map((shift, i) => shift + starts[i]);
}

/** Each label starts with a piece of its curve's line, which a thread joins to the curve's end. */
export function labelsInMargin(curves: readonly Curve[], scales: Scales): Plot.Markish[] {
  const frame = frameOf(scales);
  const labels = curves
    .map((curve) => ({ ...labelOf(curve, MARGIN_WIDTH), end: endOf(curve) }))
    .sort((a, b) => a.end.top - b.end.top);
  const wishes = labels.map(({ end }) => end.top - LINE / 2);
  const heights = labels.map(({ height }) => height);
  const tops = stacked(wishes, heights, frame.top - LINE / 2, frame.bottom + OVERHANG);
  // A thread that goes below the frame must first clear the last tick's label.
  const turn = tops[tops.length - 1] > frame.bottom ? 14 : 4;
  const start = frame.right - frame.left + LEADER;
  return labels.map((label, i) => {
    const { curve, end } = label;
    const row = tops[i] + LINE / 2 - frame.bottom;
    const thread = {
      draw(path: CanvasPath): void {
        const level = Math.round(end.top - frame.bottom - row);
        path.moveTo(Math.round(end.left - frame.right - LEADER) + 3, level);
        path.lineTo(turn - LEADER, level);
        path.lineTo(0, 0);
      },
    };
    const pen = { stroke: curve.line.stroke, strokeWidth: 0.6 };
    return [
      Plot.dot([0], { frameAnchor: 'bottom-left', dx: start, dy: row, ...pen, symbol: thread }),
      sample(curve, start + SAMPLE / 2, row, SAMPLE),
      labelMark(label, start + SAMPLE + NEAR, tops[i] - frame.bottom),
    ];
  });
}
