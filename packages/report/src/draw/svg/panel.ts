/** One frame, with its title, axes, curves and their names. */
import type { Chart } from '@ncflow/core';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom/worker';
import { axisTitle } from '../format.js';
import type { Pen } from '../pens.js';
import { textWidth, wrap } from '../text.js';
import { axisMarks, type Scales, scaleOf } from './axes.js';
import { toleranceOf } from './coinciding.js';
import { type Curve, curvesOf, toldApart } from './curves.js';
import { labelsInMargin, labelsInside, marginFor } from './labels.js';
import { legendOf } from './legend.js';
import { curveMarks } from './marks.js';
import { frameOf } from './trace.js';

export const [WIDTH, FONT_SIZE] = [720, 13];
const [PADDING, TITLE_SIZE, NOTE_SIZE, LINE_HEIGHT] = [14, 15, 11, 1.3];
/** Of an enlargement, and of the part that it shows. */
const TINT = '#f0c000';

export interface Panel {
  readonly chart: Chart;
  /** The series to draw, by their indices. Those of a group coincide. */
  readonly groups: readonly number[][];
  readonly pens: readonly Pen[];
  readonly frameHeight: number;
  /** For an enlargement: the panel over it, with which it lines up. */
  readonly above?: Drawn;
  /** The part that another panel enlarges. */
  readonly enlarged?: Scales;
}

export interface Drawn {
  /** It reaches from the top of the page to the panel's foot. */
  readonly svg: Element;
  readonly height: number;
  /** The sides of the frame. */
  readonly left: number;
  readonly right: number;
}

const plot = (options: Plot.PlotOptions): Element =>
  Plot.plot({
    document: parseHTML('<html></html>').document,
    opacity: { type: 'identity' },
    length: { type: 'identity' },
    ...options,
  });

export function drawPanel(panel: Panel): Drawn {
  const { chart, frameHeight, enlarged, above } = panel;
  const offset = above?.height ?? 0;
  const [xFit, yFit] = [scaleOf(chart, 'x'), scaleOf(chart, 'y')];
  const title = block(chart.title, WIDTH - 4 * PADDING, above ? FONT_SIZE : TITLE_SIZE);
  const yTitle = block(axisTitle(chart.y), frameHeight);
  const isSquare = chart.series.some(({ style }) => style === 'scatter') && `${xFit.domain}` === `${yFit.domain}`;
  const yAxisWidth = Math.max(
    yTitle.height + widestTick('y', yFit) + PADDING,
    above && !isSquare ? above.left - PADDING : 0,
  );
  const left = isSquare ? (WIDTH - frameHeight) / 2 : PADDING + yAxisWidth;
  const widest = WIDTH - (isSquare ? left : Math.max(2 * PADDING, Math.ceil(widestTick('x', xFit) / 2) + 4));
  const top = offset + PADDING + 8 + title.height;

  const { scales, curves, labels } = labelled(panel, left, widest, top);
  const { right } = frameOf(scales);
  const centred = { dx: (WIDTH - left - right) / 2 };
  const xTitle = block(axisTitle(chart.x), right - left);
  const hasBounds = curves.some(({ upperBounds }) => upperBounds.length > 0);
  const legend = legendOf(labels ? [] : curves, hasBounds, PADDING - left, 36 + xTitle.height, WIDTH - 2 * PADDING);
  const note =
    curves.some(({ members }) => members.length > 1) && block(toleranceOf(chart), WIDTH - PADDING, NOTE_SIZE);
  const marginBottom = Math.ceil(legend.bottom) + 4 + (note ? note.height : 0);
  const margins = { marginLeft: left, marginRight: WIDTH - right, marginTop: top, marginBottom };
  const marks = [
    enlarged && shade(enlarged),
    above ? Plot.frame({ fill: TINT, fillOpacity: 0.08 }) : null,
    [axisMarks('x', scales.x), axisMarks('y', scales.y), Plot.frame()],
    title.mark({ frameAnchor: 'top', ...centred, dy: offset + PADDING - top, fontWeight: 'bold' }),
    xTitle.mark({ frameAnchor: 'bottom', dy: 28 }),
    yTitle.mark({ frameAnchor: 'left', dx: -yAxisWidth, rotate: -90 }),
    [curveMarks(curves, scales), labels, legend.marks],
    note ? note.mark({ frameAnchor: 'bottom', ...centred, dy: legend.bottom - 2, fill: '#555' }) : null,
  ];
  const height = top + frameHeight + marginBottom;
  const svg = plot({ width: WIDTH, height, ...margins, ...scales, marks });
  nameClipPath(svg, `frame-${left}-${right}-${top}-${frameHeight}`);
  return { svg, height, left, right };
}

/** Labels go inside the frame if there is room, or else beside it, as a pair of panels prefers. Without either, the curves need a legend. */
function labelled(
  { chart, groups, pens, frameHeight, enlarged, above }: Panel,
  left: number,
  widest: number,
  top: number,
): { scales: Scales; curves: Curve[]; labels?: Plot.Markish } {
  const upTo = (right: number): { scales: Scales; curves: Curve[] } => {
    const scales = { x: scaleOf(chart, 'x', [left, right]), y: scaleOf(chart, 'y', [top + frameHeight, top]) };
    return { scales, curves: curvesOf(chart.series, groups, pens, scales) };
  };
  const wide = upTo(widest);
  const margin = marginFor(wide.curves, wide.scales);
  const inside = (enlarged || above) && margin ? undefined : labelsInside(wide.curves, wide.scales);
  if (inside) return { ...wide, labels: inside };
  if (!margin) return { ...wide, curves: toldApart(wide.curves) };
  const narrow = upTo(Math.min(above?.right ?? widest, WIDTH - margin - 4));
  return { ...narrow, labels: labelsInMargin(narrow.curves, narrow.scales) };
}

function shade({ x, y }: Scales): Plot.Markish {
  const [[x1, x2], [y1, y2]] = [x, y].map(({ domain = [] }) => [...domain]);
  return Plot.rect([0], { x1, x2, y1, y2, fill: TINT, fillOpacity: 0.25, stroke: '#c9a000', inset: -3, clip: true });
}

function block(
  text: string,
  width: number,
  fontSize = FONT_SIZE,
): { height: number; mark(place: Plot.TextOptions): Plot.Markish } {
  const lines = wrap(text, width, fontSize);
  const style = { fontSize, lineHeight: LINE_HEIGHT, lineAnchor: 'top', textAnchor: 'middle' } as const;
  return {
    height: Math.ceil(lines.length * fontSize * LINE_HEIGHT),
    mark: (place) => Plot.text([lines.join('\n')], { ...style, ...place }),
  };
}

/** Plot does not fit its margins to its labels, so the axis is first drawn alone. */
function widestTick(dimension: 'x' | 'y', scale: Plot.Scale): number {
  const labels = plot({ [dimension]: scale, marks: [axisMarks(dimension, scale)] }).querySelectorAll('text');
  return Math.ceil(Math.max(0, ...Array.from(labels, ({ textContent }) => textWidth(`${textContent}`, FONT_SIZE))));
}

/** Plot numbers its clip paths as it goes. Named by its shape, one is repeatable, and cannot clash with another chart's. */
function nameClipPath(svg: Element, id: string): void {
  svg.querySelector('clipPath')?.setAttribute('id', id);
  for (const group of Array.from(svg.querySelectorAll('[clip-path]'))) group.setAttribute('clip-path', `url(#${id})`);
}
