import * as Plot from '@observablehq/plot';
import { svgElement } from './element.js';
import { clamp, type Frame, GAP, type Point } from './geometry.js';
import type { Curve, Pen } from './pens.js';

const CAP = 3;
export const ARROW_LENGTH = 14;

/** Lines go first and markers last, so that no line hides another's markers. */
export function curveMarks(curves: readonly Curve[], frame: Frame): Plot.Markish {
  const referencesLast = curves.toSorted((a, b) => Number(a.style === 'reference') - Number(b.style === 'reference'));
  const measured = curves.filter(({ style }) => style === 'points');
  const bounded = curves.filter(({ upperBounds }) => upperBounds.length > 0);
  return [
    referencesLast.map(({ path, pen }) => lineMark(path, pen, clipTo(frame))),
    // All fills go under all outlines, so markers stand clear of the lines yet none hides another.
    measured.map(({ markers, pen }) => markerMark(markers, { ...pen, colour: 'none' }, 'white')),
    curves.map((curve) => errorBarMark(curve, frame)),
    // Arrows from one spot differ in length, so that each head shows.
    bounded.map(({ upperBounds, pen }, index) =>
      upperBoundMark(upperBounds, pen.colour, ARROW_LENGTH + 5 * ((bounded.length - 1 - index) % 6), frame.bottom),
    ),
    // Clouds go under sparser markers, such as the ideal constellation.
    curves
      .toSorted((a, b) => b.markers.length - a.markers.length)
      .map(({ markers, pen }) => markerMark(markers, pen, 'none')),
    curves.map(({ badges, pen }) => markerMark(badges, pen, 'white')),
  ];
}

export function lineMark(path: readonly Point[], pen: Pen, render?: Plot.RenderFunction): Plot.Markish {
  return Plot.line(path, {
    stroke: pen.colour,
    strokeWidth: pen.width,
    strokeDasharray: pen.dash,
    strokeLinecap: 'butt',
    render,
  });
}

export function markerMark(points: readonly Point[], pen: Pen, fill: string): Plot.Markish {
  return Plot.dot(points, { stroke: pen.colour, strokeWidth: 1.2, fill, symbol: pen.symbol, r: pen.radius });
}

/** A bar at the bound, and an arrow down from it that stops at `floor` if there is room for its head. */
export function upperBoundMark(bounds: readonly Point[], colour: string, length: number, floor: number): Plot.Markish {
  const strokes = bounds.flatMap(([x, y]): Point[][] => {
    const tip = y + clamp(floor - y, 6, length);
    return [
      cap(x, y),
      [
        [x, y],
        [x, tip],
      ],
      [
        [x - CAP, tip - 4],
        [x, tip],
        [x + CAP, tip - 4],
      ],
    ];
  });
  return strokeMark(strokes, colour, 1.3);
}

/** An end beyond the frame gets no cap, which would pass for the interval's limit. */
function errorBarMark({ errorBars, pen }: Curve, { top, bottom }: Frame): Plot.Markish {
  // A bar that fits inside the smallest marker would only blot it.
  const legible = errorBars.filter(({ low, high }) => Math.abs(high - low) > 2 * CAP);
  const strokes = legible.flatMap(({ x, low, high }) => [
    [low, high].map((end): Point => [x, clamp(end, top, bottom)]),
    ...[low, high].filter((end) => end >= top && end <= bottom).map((end) => cap(x, end)),
  ]);
  return strokeMark(strokes, pen.colour, 0.9);
}

function cap(x: number, y: number): Point[] {
  return [-CAP, CAP].map((offset) => [x + offset, y]);
}

function strokeMark(strokes: readonly Point[][], stroke: string, strokeWidth: number): Plot.Markish {
  const path = strokes.flatMap((points) => [...points, GAP]);
  return Plot.line(path, { stroke, strokeWidth });
}

/** Clips with a nested viewport. Plot's own clipping needs an id, which could collide with another chart's. */
function clipTo({ left, right, top, bottom }: Frame): Plot.RenderFunction {
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  return (index, scales, values, dimensions, context, next) => {
    const line = next?.(index, scales, values, dimensions, context) ?? undefined;
    return svgElement(context.document, 'svg', { ...box, viewBox: Object.values(box).join(' ') }, line);
  };
}
