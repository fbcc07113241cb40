/** Plot's own legends are HTML, which a standalone SVG cannot hold. */
import * as Plot from '@observablehq/plot';
import { textWidth, wrap } from '../text.js';
import type { Curve } from './curves.js';
import { bar, upperBoundMarks } from './marks.js';

const [FONT_SIZE, LINE, SAMPLE, INDENT, GAP] = [12, 15.6, 40, 48, 14];

const entryOf = ({ members }: Curve): string =>
  `${members.length > 1 ? 'Coinciding: ' : ''}${members.map(({ label }) => label).join('; ')}`;

/** Centred on `width` pixels from `left` and `top` of the frame's bottom left corner, in as many columns as fit. */
export function legendOf(
  curves: readonly Curve[],
  hasUpperBounds: boolean,
  left: number,
  top: number,
  width: number,
): { marks: Plot.Markish; bottom: number } {
  const labels = curves.map(entryOf);
  if (hasUpperBounds) labels.push('Upper bound (none observed)');
  const entries = labels.map((label, i) => ({ lines: wrap(label, width - INDENT, FONT_SIZE), curve: curves.at(i) }));
  const widthOf = (column: typeof entries): number =>
    INDENT + GAP + Math.max(...column.flatMap(({ lines }) => lines.map((line) => textWidth(line, FONT_SIZE))));
  const spanOf = (columns: (typeof entries)[]): number => columns.reduce((sum, column) => sum + widthOf(column), -GAP);
  const inRows = (rows: number): (typeof entries)[] =>
    entries.flatMap((_, i) => (i % rows ? [] : [entries.slice(i, i + rows)]));
  const columns = entries.map((_, i) => inRows(i + 1)).find((each) => spanOf(each) <= width) ?? inRows(entries.length);

  const marks: Plot.Markish[] = [];
  let [dx, bottom] = [left + (width - spanOf(columns)) / 2, top];
  for (const column of columns) {
    let dy = top;
    for (const { lines, curve } of column) {
      const text = { fontSize: FONT_SIZE, lineHeight: LINE / FONT_SIZE, lineAnchor: 'top' } as const;
      marks.push(sample(curve, dx + SAMPLE / 2, dy + FONT_SIZE / 2));
      marks.push(Plot.text([lines.join('\n')], { ...text, frameAnchor: 'bottom-left', dx: dx + INDENT, dy }));
      dy += lines.length * LINE + 5;
    }
    [dx, bottom] = [dx + widthOf(column), Math.max(bottom, dy)];
  }
  return { marks, bottom };
}

/** A piece of a curve's line, centred so far from the frame's bottom left corner. With none, an upper bound. */
export function sample(curve: Curve | undefined, dx: number, dy: number, width = SAMPLE): Plot.Markish {
  const place = { frameAnchor: 'bottom-left', dx, dy } as const;
  if (!curve) return upperBoundMarks([0], { ...place, dy: dy - 7, stroke: '#444', length: 14 });
  const { style, line, dot, markers, badges } = curve;
  const hasMarker = style === 'points' || style === 'scatter' || markers.length + badges.length > 0;
  return [
    style === 'scatter' ? null : Plot.dot([0], { ...place, ...line, symbol: bar(width / 2) }),
    hasMarker ? Plot.dot([0], { ...place, ...dot, r: Math.max(dot.r, 3), fill: 'white' }) : null,
  ];
}
