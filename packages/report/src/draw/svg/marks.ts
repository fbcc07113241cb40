import * as Plot from '@observablehq/plot';
import { clamp, type Scales } from './axes.js';
import type { Curve } from './curves.js';
import { type Point, thinCloud } from './thin.js';

const CAP = 3;

/** A level stroke, as a symbol. */
export const bar = (halfWidth: number): Plot.SymbolType => ({
  draw(path: CanvasPath): void {
    path.moveTo(-halfWidth, 0);
    path.lineTo(halfWidth, 0);
  },
});

/** Renderers choke on coordinates far off the page, and more decimals only lengthen the file. */
const render: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const tidy = (pixel: number): number => Math.round(clamp(pixel, -1e5, 1e5) * 100) / 100;
  for (const name of ['x', 'y', 'y1', 'y2'] as const) values[name] &&= values[name].map(tidy);
  return next?.(index, scales, values, dimensions, context) ?? null;
};
const at = { x: 'x', y: 'y', render };

/** Lines go first and markers last, so that no line hides another's markers. */
export function curveMarks(curves: readonly Curve[], { y }: Scales): Plot.Markish {
  const referencesLast = curves.toSorted((a, b) => Number(a.style === 'reference') - Number(b.style === 'reference'));
  const bounded = curves.filter(({ upperBounds }) => upperBounds.length > 0);
  const hasReference = curves.some(({ style }) => style === 'reference');
  const [floor] = y.range ?? [];
  return [
    referencesLast.map(({ style, path, line }) => {
      // The line between measured points gives way to the theory that runs along it.
      const strokeOpacity = style === 'points' && hasReference ? 0.5 : undefined;
      return Plot.line(path, { ...at, ...line, strokeOpacity, strokeLinecap: 'butt', clip: true });
    }),
    // All fills go under all outlines, so markers stand clear of the lines yet none hides another.
    curves.map(({ style, markers, dot }) =>
      style === 'points' ? Plot.dot(markers, { ...at, ...dot, stroke: 'none', fill: 'white' }) : null,
    ),
    curves.map((curve) => errorBars(curve, y)),
    // Arrows from one spot differ in length, so that each head shows.
    bounded.map(({ upperBounds, line: { stroke } }, i) => {
      const length = ({ top }: Point): number => clamp(floor - top, 6, 14 + 5 * ((bounded.length - 1 - i) % 6));
      return upperBoundMarks(upperBounds, { ...at, stroke, length });
    }),
    // Clouds go under sparser markers, such as the ideal constellation.
    curves
      .toSorted((a, b) => b.markers.length - a.markers.length)
      .map(({ markers, dot }) => Plot.dot(markers, { ...at, ...dot })),
    curves.map(({ badges, dot }) => Plot.dot(badges, { ...at, ...dot, fill: 'white' })),
  ];
}

export const upperBoundMarks = (bounds: Plot.Data, options: Plot.DotOptions & Plot.VectorOptions): Plot.Markish => [
  Plot.dot(bounds, { ...options, strokeWidth: 1.3, symbol: bar(CAP) }),
  Plot.vector(bounds, { ...options, strokeWidth: 1.3, shape: ARROW, anchor: 'start' }),
];

/** Plot's own arrow has a head that grows with its length. */
const ARROW: Plot.VectorShapeImplementation = {
  draw(path: CanvasPath, length: number): void {
    for (const [x, y] of [
      [0, 0],
      [-CAP, length - 4],
      [CAP, length - 4],
    ]) {
      path.moveTo(x, y);
      path.lineTo(0, length);
    }
  },
};

/** An end with no place on the axis, such as 0 on a log scale, runs off the frame, and its cap with it. */
function errorBars({ shown, line: { stroke } }: Curve, scale: Plot.Scale): Plot.Markish {
  const least = scale.type === 'log' ? Number.MIN_VALUE : -Number.MAX_VALUE;
  const bars = thinCloud(
    shown.filter(({ interval }) => interval),
    150,
  ).flatMap(({ x, interval = [] }) => {
    const [y1, y2] = interval.map((end) => clamp(end, least, Number.MAX_VALUE));
    // A bar that fits inside the smallest marker would only blot it.
    return Math.abs(scale.apply(y2) - scale.apply(y1)) > 2 * CAP ? { x, y1, y2 } : [];
  });
  const style = { x: 'x', stroke, strokeWidth: 0.9, clip: true, render };
  const caps = ['y1', 'y2'].map((y) => Plot.dot(bars, { ...style, y, symbol: bar(CAP) }));
  return [Plot.ruleX(bars, { ...style, y1: 'y1', y2: 'y2' }), caps];
}
