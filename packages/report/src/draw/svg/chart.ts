import type { Chart } from '@ncflow/core';
import { escapeHtml, singleLine } from '../text.js';
import { scaleOf } from './axes.js';
import { coincidingGroups } from './coinciding.js';
import { pensFor } from './curves.js';
import { drawPanel, FONT_SIZE } from './panel.js';

/** Of a frame alone, of one over its zoom, and of the zoom. */
const [FRAME_HEIGHT, UPPER_HEIGHT, ZOOM_HEIGHT] = [400, 270, 230];

/** A standalone figure with its title and labels. It has no classes or style rules, so a page can hold many. */
export function chartToSvg(chart: Chart): string {
  const zoom = zoomOf(chart);
  const groups = coincidingGroups(chart);
  const zoomGroups = zoom ? coincidingGroups(zoom).filter(([first]) => zoom.series[first].x.length > 0) : [];
  const drawn = [...groups, ...zoomGroups].map(([first]) => first);
  const pens = pensFor(chart.series, drawn);
  if (!zoom) return standalone(drawPanel({ chart, groups, pens, frameHeight: FRAME_HEIGHT }).svg, chart.title);

  const enlarged = { x: scaleOf(zoom, 'x'), y: scaleOf(zoom, 'y') };
  const above = drawPanel({ chart, groups, pens, frameHeight: UPPER_HEIGHT, enlarged });
  const { svg } = drawPanel({ chart: zoom, groups: zoomGroups, pens, frameHeight: ZOOM_HEIGHT, above });
  svg.prepend(...Array.from(above.svg.children));
  return standalone(svg, chart.title);
}

/** The chart of the points in the zoom's range and their neighbours, so that the y axis fits those alone. */
function zoomOf({ zoom, x, y, series }: Chart): Chart | undefined {
  if (!zoom) return undefined;
  const [from, to] = zoom.domain.toSorted((a, b) => a - b);
  const cut = series.map((each) => {
    const isKept = (_: unknown, i: number): boolean => {
      const near = each.x.slice(Math.max(0, i - 1), i + 2);
      return Math.max(...near) >= from && Math.min(...near) <= to;
    };
    return { ...each, x: each.x.filter(isKept), y: each.y.filter(isKept), intervals: each.intervals?.filter(isKept) };
  });
  return { title: zoom.title, x: { ...x, domain: zoom.domain }, y: { ...y, domain: undefined }, series: cut };
}

function standalone(svg: Element, title: string): string {
  for (const style of Array.from(svg.querySelectorAll('style'))) style.remove();
  svg.removeAttribute('class');
  const font = { 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': FONT_SIZE };
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', role: 'img', color: 'black', ...font };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, `${value}`);
  const head = `<title>${escapeHtml(singleLine(title))}</title><rect width="100%" height="100%" fill="white"/>`;
  return svg.outerHTML.replace('>', () => `>${head}`);
}
