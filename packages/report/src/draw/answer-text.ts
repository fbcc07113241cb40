import type { Answer } from './report.js';
import { printable, singleLine } from './text.js';
import { tableToText } from './text-table.js';

/** An answer for a terminal, with no newline at its end. */
export function answerToText({ heading, verdicts = [], lead, tables = [], notes = [] }: Answer): string {
  const judged = verdicts.map(({ status, text }) => {
    const badge = `${status.toUpperCase()}  `;
    return badge + printable(text).replaceAll('\n', `\n${' '.repeat(badge.length)}`);
  });
  const parts = [singleLine(heading ?? ''), ...judged, printable(lead ?? ''), ...tables.map(tableToText)];
  return [...parts, printable(notes.join('\n'))].filter(Boolean).join('\n\n');
}
