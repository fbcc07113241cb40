import type * as Plot from '@observablehq/plot';
import { textWidth, wrap } from '../text.js';
import { textBlock } from './axes.js';
import { heightOf, PADDING, WIDTH } from './layout.js';
import { ARROW_LENGTH, lineMark, markerMark, upperBoundMark } from './marks.js';
import type { Curve } from './pens.js';

const FONT_SIZE = 12;
const SAMPLE_WIDTH = 40;
const LABEL_OFFSET = SAMPLE_WIDTH + 8;
const COLUMN_GAP = 14;
const ROW_GAP = 5;
const FULL_WIDTH = WIDTH - 2 * PADDING;

interface Entry {
  readonly lines: readonly string[];
  readonly drawSample: (left: number, middle: number) => Plot.Markish;
}

export interface Legend {
  readonly marks: Plot.Markish;
  readonly bottom: number;
}

/** A legend below the frame, in as many columns as fit, growing downwards as far as it needs. */
export function legendOf(curves: readonly Curve[], top: number): Legend {
  const entries = curves.map(curveEntry);
  if (curves.some(({ upperBounds }) => upperBounds.length > 0)) entries.push(UPPER_BOUND_ENTRY);

  const columns = intoColumns(entries);
  const marks: Plot.Markish[] = [];
  let left = (WIDTH - totalWidth(columns)) / 2;
  let bottom = top;
  for (const column of columns) {
    let y = top;
    for (const { lines, drawSample } of column) {
      marks.push(drawSample(left, y + FONT_SIZE / 2));
      marks.push(textBlock(lines, left + LABEL_OFFSET, y, { textAnchor: 'start', fontSize: FONT_SIZE }));
      y += heightOf(lines, FONT_SIZE) + ROW_GAP;
    }
    left += columnWidth(column) + COLUMN_GAP;
    bottom = Math.max(bottom, y);
  }
  return { marks, bottom };
}

const UPPER_BOUND_ENTRY: Entry = {
  lines: ['Upper bound (none observed)'],
  drawSample: (left, middle) =>
    upperBoundMark([[left + SAMPLE_WIDTH / 2, middle - ARROW_LENGTH / 2]], '#444', ARROW_LENGTH, Infinity),
};

function curveEntry({ label, style, pen, markers, badges }: Curve): Entry {
  const hasMarker = style === 'points' || style === 'scatter' || markers.length + badges.length > 0;
  return {
    lines: wrap(label, FULL_WIDTH - LABEL_OFFSET, FONT_SIZE),
    drawSample: (left, middle) => [
      style === 'scatter'
        ? null
        : lineMark(
            [
              [left, middle],
              [left + SAMPLE_WIDTH, middle],
            ],
            pen,
          ),
      hasMarker
        ? markerMark([[left + SAMPLE_WIDTH / 2, middle]], { ...pen, radius: Math.max(pen.radius, 3) }, 'white')
        : null,
    ],
  };
}

/** The arrangement with the fewest rows that fits the figure's width. */
function intoColumns(entries: readonly Entry[]): (readonly Entry[])[] {
  for (let rows = 1; rows < entries.length; rows++) {
    const columns = Array.from({ length: Math.ceil(entries.length / rows) }, (_, column) =>
      entries.slice(column * rows, (column + 1) * rows),
    );
    if (totalWidth(columns) <= FULL_WIDTH) return columns;
  }
  return [entries];
}

function totalWidth(columns: readonly (readonly Entry[])[]): number {
  return columns.reduce((total, column) => total + columnWidth(column) + COLUMN_GAP, -COLUMN_GAP);
}

function columnWidth(column: readonly Entry[]): number {
  const widths = column.flatMap(({ lines }) => lines.map((line) => textWidth(line, FONT_SIZE)));
  return LABEL_OFFSET + Math.ceil(Math.max(0, ...widths));
}
