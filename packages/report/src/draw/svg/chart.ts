import type { Chart } from '@ncflow/core';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom/worker';
import { axisTitle } from '../format.js';
import { escapeHtml, singleLine, textWidth, wrap } from '../text.js';
import { axisMarks, scaleOf } from './axes.js';
import { curvesOf } from './curves.js';
import { legendOf } from './legend.js';
import { curveMarks } from './marks.js';

const [WIDTH, FRAME_HEIGHT, PADDING] = [720, 400, 14];
const [FONT_SIZE, TITLE_SIZE, LINE_HEIGHT] = [13, 15, 1.3];

const plot = (options: Plot.PlotOptions): Element =>
  Plot.plot({
    document: parseHTML('<html></html>').document,
    opacity: { type: 'identity' },
    length: { type: 'identity' },
    ...options,
  });

/** A standalone figure with its title and legend. It has no classes or style rules, so a page can hold many. */
export function chartToSvg(chart: Chart): string {
  const [xFit, yFit] = [scaleOf(chart, 'x'), scaleOf(chart, 'y')];
  const [title, yTitle] = [block(chart.title, 550, TITLE_SIZE), block(axisTitle(chart.y), FRAME_HEIGHT)];
  const yAxisWidth = yTitle.height + widestTick('y', yFit) + PADDING;
  const isSquare = chart.series.some(({ style }) => style === 'scatter') && `${xFit.domain}` === `${yFit.domain}`;
  const left = isSquare ? (WIDTH - FRAME_HEIGHT) / 2 : PADDING + yAxisWidth;
  const right = WIDTH - (isSquare ? left : Math.max(2 * PADDING, Math.ceil(widestTick('x', xFit) / 2) + 4));
  const top = PADDING + 8 + title.height;
  const xTitle = block(axisTitle(chart.x), right - left);

  const scales = { x: scaleOf(chart, 'x', [left, right]), y: scaleOf(chart, 'y', [top + FRAME_HEIGHT, top]) };
  const curves = curvesOf(chart.series, scales);
  const legend = legendOf(curves, PADDING - left, 30 + xTitle.height + PADDING, WIDTH - 2 * PADDING);
  const marginBottom = Math.ceil(legend.bottom) + 4;
  const margins = { marginLeft: left, marginRight: WIDTH - right, marginTop: top, marginBottom };
  const marks = [
    [axisMarks('x', scales.x), axisMarks('y', scales.y), Plot.frame()],
    title.mark({ frameAnchor: 'top', dy: PADDING - top, fontWeight: 'bold' }),
    xTitle.mark({ frameAnchor: 'bottom', dy: 30 }),
    yTitle.mark({ frameAnchor: 'left', dx: -yAxisWidth, rotate: -90 }),
    [curveMarks(curves, scales), legend.marks],
  ];
  const svg = plot({ width: WIDTH, height: top + FRAME_HEIGHT + marginBottom, ...margins, ...scales, marks });
  return standalone(svg, chart.title, `frame-${left}-${right}-${top}`);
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
function standalone(svg: Element, title: string, clipId: string): string {
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  svg.querySelector('clipPath')?.setAttribute('id', clipId);
  for (const group of Array.from(svg.querySelectorAll('[clip-path]')))
    group.setAttribute('clip-path', `url(#${clipId})`);
  const font = { 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': FONT_SIZE };
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', role: 'img', color: 'black', ...font };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, `${value}`);
  const head = `<title>${escapeHtml(singleLine(title))}</title><rect width="100%" height="100%" fill="white"/>`;
  return svg.outerHTML.replace('>', () => `>${head}`);
}
