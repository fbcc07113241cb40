/** What is drawn of each series, and with which pen. */
import type { Series } from '@ncflow/core';
import type * as Plot from '@observablehq/plot';
import { isDrawable, type Scales } from './axes.js';
import { type Point, thinCloud, thinCurve } from './thin.js';

interface Trace extends Required<Pick<Series, 'label' | 'style'>> {
  readonly path: Point[];
  /** The points within the frame, from left to right. */
  readonly shown: Point[];
  readonly markers: Point[];
  readonly upperBounds: Point[];
}

export interface Curve extends Trace {
  readonly line: { readonly stroke: string; readonly strokeWidth: number; readonly strokeDasharray: string };
  readonly dot: Plot.DotOptions & { readonly r: number };
  /** Markers that name a dense line and stand for no measurement. Each line has them at other places. */
  readonly badges: Point[];
}

// The lengths 7, 6 and 5 share no factor, so 30 series differ even without their colours.
/** Okabe and Ito's colour-blind-safe palette, with indigo for their faint yellow. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#332288', '#e69f00', '#cc79a7', '#56b4e9'];
const SYMBOLS: readonly Plot.DotOptions[] = [
  { symbol: 'circle' },
  { symbol: 'square' },
  { symbol: 'triangle' },
  { symbol: 'diamond' },
  { symbol: 'triangle', rotate: 180 },
  { symbol: 'star' },
];
const DASHES = ['none', '8 4', '2 3', '9 3 2 3', '4 4'];
const [MAX_MARKERS, MAX_CLOUD_POINTS] = [150, 12_000];

/** Gives each series a look of its own. One that later ones would hide is drawn larger, to show around them. */
export function curvesOf(series: readonly Series[], scales: Scales): Curve[] {
  const traces = series.map((each) => traceOf(each, scales));
  const lines = traces.filter(({ style }) => style === 'line');
  return traces.map((trace) => {
    const { style, shown, markers } = trace;
    const isReference = style === 'reference';
    const peers = traces.filter((other) => (other.style === 'reference') === isReference);
    const index = peers.indexOf(trace);
    const nesting = Math.min(3, peers.slice(index + 1).filter((later) => hides(later, trace)).length);
    const [stroke, strokeWidth] = isReference ? ['black', 0.8] : [COLOURS[index % COLOURS.length], 1.3 + 0.8 * nesting];
    const r = markers.length > 256 ? 1.1 + 0.8 * nesting : 3.4 + (style === 'line' ? 0 : 2.4 * nesting);
    const badgeCount = style !== 'line' || traces.length === 1 ? 0 : lines.length > 6 ? 4 : 6;
    return {
      ...trace,
      line: { stroke, strokeWidth, strokeDasharray: DASHES[index % DASHES.length] },
      dot: { stroke, strokeWidth: 1.2, ...SYMBOLS[index % SYMBOLS.length], r: isReference ? 2 : r },
      badges: spaced(shown, badgeCount, (lines.indexOf(trace) + 0.5) / lines.length),
    };
  });
}

function traceOf({ label, style = 'line', x: xs, y: ys, intervals }: Series, scales: Scales): Trace {
  const place = (x: number, y: number, interval?: Point['interval']): Point =>
    isDrawable(x, scales.x.type) && isDrawable(y, scales.y.type)
      ? { x, y, interval, left: scales.x.apply(x), top: scales.y.apply(y) }
      : { x: Number.NaN, y: Number.NaN, left: Number.NaN, top: Number.NaN };
  const [[x0, x1], [y0, y1]] = [scales.x, scales.y].map(({ range = [] }) => [...range]);
  const isInside = ({ left, top }: Point): boolean =>
    left > x0 - 0.01 && left < x1 + 0.01 && top > y1 - 0.01 && top < y0 + 0.01;
  const points = Array.from(xs, (x, i) => place(x, ys[i], intervals?.[i]));
  const path = style === 'scatter' ? [] : thinCurve(points, x0, x1);
  // A line would not show a point with a gap on both sides.
  const lone = path.filter((_, i) => !Number.isFinite(path[i - 1]?.x) && !Number.isFinite(path[i + 1]?.x));
  const marked = style === 'scatter' || style === 'points' ? points : lone;
  const markers = thinCloud(marked.filter(isInside), style === 'scatter' ? MAX_CLOUD_POINTS : MAX_MARKERS);
  const shown = (style === 'scatter' ? markers : path).filter(isInside).sort((a, b) => a.left - b.left);
  const bounds = intervals?.flatMap(([, high], i) =>
    scales.y.type === 'log' && ys[i] === 0 ? place(xs[i], high) : [],
  );
  return { label, style, path, shown, markers, upperBounds: thinCloud(bounds?.filter(isInside) ?? [], MAX_MARKERS) };
}

/** Up to `count` of the points, evenly spaced from left to right and shifted by `phase` (0 to 1) of their spacing. */
function spaced(points: Point[], count: number, phase: number): Point[] {
  const [from, to] = [points[0]?.left, points[points.length - 1]?.left];
  const places = Array.from({ length: count }, (_, i) => from + ((to - from) * (i + phase)) / count);
  return [...new Set(places.flatMap((place) => points.find(({ left }) => left >= place) ?? []))];
}

/** Whether most of `under` lies within a line's width of `over`. */
function hides(over: Trace, under: Trace): boolean {
  const [probes, reach] = [spaced(under.shown, 24, 0), under.style === 'scatter' ? 0.5 : 2];
  const hidden = probes.filter((a) => over.shown.some((b) => Math.hypot(a.left - b.left, a.top - b.top) < reach));
  return hidden.length > 0.75 * probes.length;
}
