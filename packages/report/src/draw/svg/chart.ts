import type { Chart } from '@ncflow/core';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { singleLine } from '../text.js';
import { axisMarks } from './axes.js';
import { SVG_NAMESPACE, setAttributes, svgElement } from './element.js';
import { FONT_SIZE, layOut, WIDTH } from './layout.js';
import { legendOf } from './legend.js';
import { curveMarks } from './marks.js';
import { assignPens } from './pens.js';
import { traceOf } from './trace.js';

/** A standalone figure with its title and legend. It has no ids, classes or style rules, so a page can hold many. */
export function chartToSvg(chart: Chart): string {
  const layout = layOut(chart);
  const { frame } = layout;
  const traces = chart.series.map((series) => traceOf(series, layout));
  const curves = assignPens(traces, frame);
  const legend = legendOf(curves, layout.legendTop);
  const height = legend.bottom + 4;

  const svg = Plot.plot({
    document: parseHTML('<!doctype html><html></html>').document,
    width: WIDTH,
    height,
    marginLeft: frame.left,
    marginRight: WIDTH - frame.right,
    marginTop: frame.top,
    marginBottom: height - frame.bottom,
    // Thinning and the legend work in pixels, so every mark arrives already scaled.
    x: { type: 'identity' },
    y: { type: 'identity' },
    marks: [axisMarks(layout), curveMarks(curves, frame), legend.marks],
  });
  return standalone(svg, chart.title);
}

function standalone(svg: Element, title: string): string {
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  setAttributes(svg, {
    xmlns: SVG_NAMESPACE,
    role: 'img',
    color: 'black',
    'font-family': 'DejaVu Sans, Verdana, sans-serif',
    'font-size': FONT_SIZE,
  });
  svg.prepend(
    svgElement(svg.ownerDocument, 'title', {}, singleLine(title)),
    svgElement(svg.ownerDocument, 'rect', { width: '100%', height: '100%', fill: 'white' }),
  );
  return svg.outerHTML;
}
