import { formatCell, numericColumns } from './format.js';
import type { Table } from './report.js';
import { singleLine, terminalWidth } from './text.js';

/** A table aligned for a terminal, with no newline at its end. */
export function tableToText(table: Table): string {
  const header = table.columns.map(singleLine);
  const body = table.rows.map((row) => header.map((_, column) => singleLine(formatCell(row[column]))));
  const numeric = numericColumns(table);
  const widths = header.map((title, column) => {
    // A sentence among numbers overhangs, and does not push them all far to the right.
    const cells = body.map((row) => terminalWidth(row[column])).filter((width) => !numeric[column] || width <= 24);
    return cells.reduce((widest, width) => Math.max(widest, width), terminalWidth(title));
  });
  const align = (text: string, column: number): string => {
    const padding = ' '.repeat(Math.max(0, widths[column] - terminalWidth(text)));
    return numeric[column] ? padding + text : text + padding;
  };
  const rule = widths.map((width) => '-'.repeat(width));
  return [header, rule, ...body].map((row) => row.map(align).join('  ').trimEnd()).join('\n');
}
