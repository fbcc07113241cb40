import * as Plot from '@observablehq/plot';
import { svgElement } from './element.js';
import { type Layout, LINE_HEIGHT, PADDING, type PlacedAxis, TITLE_FONT_SIZE, X_TITLE_OFFSET } from './layout.js';

/** The grid, the frame, the ticks and the three titles. */
export function axisMarks({ title, frame, x, y, yTitleLeft }: Layout): Plot.Markish {
  const centre = (frame.left + frame.right) / 2;
  const minorGrid = { stroke: '#ededed', strokeOpacity: 1, strokeWidth: 0.6 };
  const majorGrid = { stroke: '#d0d0d0', strokeOpacity: 1, strokeWidth: 0.7 };
  const ticks = { label: null, tickSize: 4, tickPadding: 5, render: raiseExponents };
  return [
    Plot.gridX(x.ticks.minor.map(x.toPixel), minorGrid),
    Plot.gridY(y.ticks.minor.map(y.toPixel), minorGrid),
    Plot.gridX(majorPixels(x), majorGrid),
    Plot.gridY(majorPixels(y), majorGrid),
    Plot.axisX(majorPixels(x), { ...ticks, text: (_, index) => x.ticks.major[index].label }),
    Plot.axisY(majorPixels(y), { ...ticks, text: (_, index) => y.ticks.major[index].label }),
    Plot.frame(),
    textBlock(title, centre, PADDING, { fontSize: TITLE_FONT_SIZE, fontWeight: 'bold' }),
    textBlock(x.title, centre, frame.bottom + X_TITLE_OFFSET),
    textBlock(y.title, yTitleLeft, (frame.top + frame.bottom) / 2, { rotate: -90 }),
  ];
}

export function textBlock(lines: readonly string[], x: number, top: number, options?: Plot.TextOptions): Plot.Markish {
  return Plot.text([[x, top]], {
    text: () => lines.join('\n'),
    lineAnchor: 'top',
    lineHeight: LINE_HEIGHT,
    ...options,
  });
}

function majorPixels({ ticks, toPixel }: PlacedAxis): number[] {
  return ticks.major.map(({ value }) => toPixel(value));
}

/** Unicode's superscript digits are uneven in most fonts, so exponents are set as small raised text. */
const raiseExponents: Plot.RenderFunction = (index, scales, values, dimensions, context, next) => {
  const group = next?.(index, scales, values, dimensions, context) ?? null;
  for (const label of Array.from(group?.querySelectorAll('text') ?? [])) {
    const [base, exponent] = String(label.textContent).split('^');
    if (exponent === undefined) continue;
    label.replaceChildren(base, svgElement(context.document, 'tspan', { dy: -5, 'font-size': 9.5 }, exponent));
  }
  return group;
};
