/** What is drawn of each group of series, and with which pen. */
import type { Series } from '@ncflow/core';
import type * as Plot from '@observablehq/plot';
import { DASHES, type Pen, pensOf, schemeOf } from '../pens.js';
import type { Scales } from './axes.js';
import type { Point } from './thin.js';
import { type Trace, traceOf } from './trace.js';

export interface Member {
  readonly label: string;
  readonly colour: string;
}

export interface Curve extends Trace {
  /** The series that it stands for: several if they coincide. It has the pen of the first. */
  readonly members: readonly Member[];
  readonly line: { readonly stroke: string; readonly strokeWidth: number; readonly strokeDasharray: string };
  readonly dot: Plot.DotOptions & { readonly r: number };
  /** Markers that name a dense line and stand for no measurement. Each line has them at other places. */
  readonly badges: Point[];
}

// There are 7 colours, 6 symbols and 5 dashes. These share no factor, so 30 series differ even without their colours.
const SYMBOLS: readonly Plot.DotOptions[] = [
  { symbol: 'circle' },
  { symbol: 'square' },
  { symbol: 'triangle' },
  { symbol: 'diamond' },
  { symbol: 'triangle', rotate: 180 },
  { symbol: 'star' },
];

/** For each series. Those that are `drawn` have the first pick of their colour's dashes. References are black. */
export function pensFor(series: readonly Series[], drawn: readonly number[]): Pen[] {
  const all = [...series.keys()];
  const isReference = (index: number): boolean => series[index].style === 'reference';
  const penAmong = (indices: readonly number[]): ((index: number) => Pen) => {
    const coloured = indices.filter((index) => !isReference(index));
    const pens = pensOf(coloured.map((index) => series[index].label));
    return (index) => pens[coloured.indexOf(index)];
  };
  const byPick = [...new Set([...drawn, ...all])];
  const [inOrder, picked, references] = [penAmong(all), penAmong(byPick), byPick.filter(isReference)];
  return all.map((index) =>
    isReference(index)
      ? { colour: 'black', dash: DASHES[references.indexOf(index) % DASHES.length] }
      : { ...inOrder(index), ...(schemeOf(series[index].label) && picked(index)) },
  );
}

const dashArray = (dash: Pen['dash']): string => dash.join(' ') || 'none';

export function curvesOf(
  series: readonly Series[],
  groups: readonly number[][],
  pens: readonly Pen[],
  scales: Scales,
): Curve[] {
  return groups.map((group, index) => {
    const trace = traceOf(series[group[0]], scales);
    const { colour: stroke, dash } = pens[group[0]];
    const isReference = trace.style === 'reference';
    // A dense line of fine detail needs a fine pen.
    const strokeWidth = isReference ? 0.8 : inkOf(trace) > 4000 ? 1.1 : 1.8;
    const r = isReference ? 2 : trace.markers.length > 256 ? 1.1 : 3.4;
    const distinct = group.filter((i) => group.find((j) => series[j].label === series[i].label) === i);
    return {
      ...trace,
      members: distinct.map((i) => ({ label: series[i].label, colour: pens[i].colour })),
      line: { stroke, strokeWidth, strokeDasharray: dashArray(dash) },
      dot: { stroke, strokeWidth: 1.2, ...SYMBOLS[index % SYMBOLS.length], r },
      badges: [],
    };
  });
}

/** How many pixels a line travels up and down. */
const inkOf = ({ shown }: Trace): number =>
  shown.reduce((sum, { top }, i) => sum + Math.abs(top - (shown[i - 1]?.top ?? top)), 0);

/** To be found from a legend, each needs a look of its own. One that later ones would hide is drawn larger. */
export function toldApart(curves: readonly Curve[]): Curve[] {
  const lines = curves.filter(({ style }) => style === 'line');
  const coloured = curves.filter(({ style }) => style !== 'reference');
  return curves.map((curve) => {
    const { style, shown, markers, members, line, dot } = curve;
    if (style === 'reference' || curves.length === 1) return curve;
    const index = coloured.indexOf(curve);
    const nesting = Math.min(3, coloured.slice(index + 1).filter((later) => hides(later, curve)).length);
    const strokeDasharray = schemeOf(members[0].label)
      ? line.strokeDasharray
      : dashArray(DASHES[index % DASHES.length]);
    const badgeCount = style !== 'line' ? 0 : lines.length > 6 ? 4 : 6;
    return {
      ...curve,
      line: { ...line, strokeWidth: 1.3 + 0.8 * nesting, strokeDasharray },
      dot: { ...dot, r: dot.r + nesting * (markers.length > 256 ? 0.8 : style === 'line' ? 0 : 2.4) },
      badges: spaced(shown, badgeCount, (lines.indexOf(curve) + 0.5) / lines.length),
    };
  });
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
