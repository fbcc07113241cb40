import type { Axis, Chart } from '@ncflow/core';
import * as Plot from '@observablehq/plot';
import { axisTitle } from '../format.js';
import { textWidth, wrap } from '../text.js';
import { type Domain, domainOf } from './domain.js';
import { clamp, type Frame } from './geometry.js';
import { type Ticks, ticksOf } from './ticks.js';

export const WIDTH = 720;
export const PADDING = 14;
export const FONT_SIZE = 13;
export const TITLE_FONT_SIZE = 15;
export const LINE_HEIGHT = 1.3;
/** From the frame down to the top of the x axis's title. */
export const X_TITLE_OFFSET = 30;
const FRAME_HEIGHT = 400;
const TITLE_WIDTH = 550;

export interface PlacedAxis {
  readonly title: readonly string[];
  readonly ticks: Ticks;
  /** A value's pixel, or NaN if the axis has no place for it. */
  readonly toPixel: (value: number) => number;
  readonly isLog: boolean;
}

export interface Layout {
  readonly title: readonly string[];
  readonly frame: Frame;
  readonly x: PlacedAxis;
  readonly y: PlacedAxis;
  readonly yTitleLeft: number;
  readonly legendTop: number;
}

/** Makes room around the frame for whatever text the chart has. */
export function layOut(chart: Chart): Layout {
  const [xDomain, yDomain] = [domainOf(chart, 'x'), domainOf(chart, 'y')];
  const title = wrap(chart.title, TITLE_WIDTH, TITLE_FONT_SIZE);
  const top = PADDING + 8 + heightOf(title, TITLE_FONT_SIZE);
  const y = place(chart.y, yDomain, top + FRAME_HEIGHT, top);

  const yAxisWidth = heightOf(y.title) + widestLabel(y.ticks) + 14;
  const rightMargin = Math.max(2 * PADDING, widestLabel(ticksOf(chart.x, xDomain)) / 2 + 4);
  const isSquare = chart.series.some(({ style }) => style === 'scatter') && String(xDomain) === String(yDomain);
  const left = Math.round(isSquare ? (WIDTH - FRAME_HEIGHT) / 2 : PADDING + yAxisWidth);
  const right = Math.round(isSquare ? left + FRAME_HEIGHT : WIDTH - rightMargin);
  const x = place(chart.x, xDomain, left, right);

  const frame = { left, right, top, bottom: top + FRAME_HEIGHT };
  const legendTop = frame.bottom + X_TITLE_OFFSET + heightOf(x.title) + PADDING;
  return { title, frame, x, y, yTitleLeft: left - yAxisWidth, legendTop };
}

export function heightOf(lines: readonly string[], fontSize: number = FONT_SIZE): number {
  return Math.ceil(lines.length * fontSize * LINE_HEIGHT);
}

function place(axis: Axis, domain: Domain, from: number, to: number): PlacedAxis {
  const scale = Plot.scale({ x: { type: axis.scale ?? 'linear', domain, range: [from, to] } });
  const isLog = axis.scale === 'log';
  const toPixel = (value: number): number => {
    if (!Number.isFinite(value) || (isLog && value <= 0)) return Number.NaN;
    // Renderers choke on coordinates far off the page, and more decimals only lengthen the file.
    return Math.round(clamp(scale.apply(value), -1e5, 1e5) * 100) / 100;
  };
  return { title: wrap(axisTitle(axis), Math.abs(to - from), FONT_SIZE), ticks: ticksOf(axis, domain), toPixel, isLog };
}

function widestLabel({ major }: Ticks): number {
  return Math.max(0, ...major.map(({ label }) => textWidth(label.replace('^', ''), FONT_SIZE)));
}
