import type { Chart } from '@ncflow/core';
import { axisTitle } from './format.js';
import type { Cell, Table } from './report.js';

/** Every point at full precision, one to a row: series, x, y, and the interval's ends if there are any. */
export function chartToCsv(chart: Chart): string {
  const ends = chart.series.some((series) => series.intervals?.length) ? ['low', 'high'] : [];
  const endTitles = ends.map((end) => axisTitle({ ...chart.y, label: `${chart.y.label} ${end}` }));
  return tableToCsv({
    columns: ['series', axisTitle(chart.x), axisTitle(chart.y), ...endTitles],
    rows: chart.series.flatMap(({ label, x, y, intervals }) =>
      Array.from(x, (value, index) => [label, value, y[index], ...(intervals?.[index] ?? [])]),
    ),
  });
}

export function tableToCsv({ columns, rows }: Table): string {
  return [columns, ...rows].map((row) => `${columns.map((_, column) => field(row[column])).join(',')}\n`).join('');
}

function field(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // The apostrophe stops a spreadsheet from running the text as a formula.
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
