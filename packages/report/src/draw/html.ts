import type { Chart } from '@ncflow/core';
import { chartToCsv, tableToCsv } from './csv.js';
import { formatCell, numericColumns } from './format.js';
import type { Answer, Cell, Report, Section, Table } from './report.js';
import { STYLESHEET } from './stylesheet.js';
import { chartToSvg } from './svg/chart.js';
import { escapeHtml } from './text.js';

const MAX_UNFOLDED_LINES = 12;
/** Of an answer's table with more rows, half as many are shown. */
const MAX_UNFOLDED_ROWS = 20;
/** Downloads are embedded in the page, so large ones are left out. */
const MAX_DOWNLOAD_ROWS = 20_000;
const MAX_DOWNLOAD_CHARACTERS = 1_000_000;

/** A chart's two texts. */
export interface Drawn {
  readonly svg: string;
  readonly csv: string;
}

export const drawChart = (chart: Chart, listed: Chart = chart): Drawn => ({
  svg: chartToSvg(chart),
  csv: chartToCsv(listed),
});

/** One self-contained page: no scripts, and nothing fetched. `draw` may give charts that are drawn already. */
export function reportToHtml({ title, intro, answers = [], sections }: Report, draw = drawChart): string {
  const shown = sections.filter(({ folded }) => !folded);
  const hidden = sections.filter(({ folded }) => folded);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${STYLESHEET}</style>
</head>
<body>
<main>
<h1>${escapeHtml(title)}</h1>
${paragraphs(intro ?? '')}
${answers.map(answerToHtml).join('\n')}
${shown.map((section) => sectionToHtml(section, draw)).join('\n')}
${foldedToHtml(hidden, draw)}
</main>
</body>
</html>
`;
}

function answerToHtml({ heading, verdicts = [], lead = '', tables = [], notes = [] }: Answer): string {
  const judged = verdicts.map(({ status, text }) => {
    const kind = status === 'pass' || status === 'fail' ? status : 'open';
    return `<p class="verdict ${kind}"><strong>${escapeHtml(status)}</strong><span>${escapeHtml(text)}</span></p>`;
  });
  const parts = [
    heading ? `<h2>${escapeHtml(heading)}</h2>` : '',
    ...judged,
    paragraphs(lead),
    ...tables.map(answerTable),
    `<div class="notes">${paragraphs(notes.join('\n\n'))}</div>`,
  ];
  return `<section>\n${parts.join('\n')}\n</section>`;
}

function answerTable(table: Table): string {
  const { rows } = table;
  const whole = figure(tableToHtml(table), '');
  if (rows.length <= MAX_UNFOLDED_ROWS) return whole;
  const start = figure(tableToHtml({ ...table, rows: rows.slice(0, MAX_UNFOLDED_ROWS / 2) }), '');
  return start + fold(`All ${rows.length} rows`, whole);
}

const fold = (summary: string, content: string): string =>
  `<details><summary>${escapeHtml(summary)}</summary>${content}</details>`;

/** The charts go under one fold, and each other section under its own. */
function foldedToHtml(sections: readonly Section[], draw: typeof drawChart): string {
  const charts = sections.filter(({ chart }) => chart).map((section) => sectionToHtml(section, draw));
  const others = sections
    .filter(({ chart }) => !chart)
    .map(({ heading, ...section }) => fold(heading ?? section.name, sectionToHtml(section, draw)));
  const folds = [...(charts.length > 0 ? [fold(`More charts (${charts.length})`, charts.join('\n'))] : []), ...others];
  return folds.length > 0 ? `<footer>\n${folds.join('\n')}\n</footer>` : '';
}

function sectionToHtml(
  { name, heading, text, chart, listed, table, code, folded }: Section,
  draw: typeof drawChart,
): string {
  const parts = [
    heading && `<h2>${escapeHtml(heading)}</h2>`,
    text && paragraphs(text),
    chart && chartFigure(chart, draw(chart, listed), name),
    table && tableFigure(table, chart ? `${name}-table` : name),
    code && codeBlock(code, folded),
  ];
  return `<section>\n${parts.filter(Boolean).join('\n')}\n</section>`;
}

function paragraphs(text: string): string {
  return text
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => `<p>${escapeHtml(paragraph.trim())}</p>`)
    .join('\n');
}

function chartFigure(chart: Chart, { svg, csv }: Drawn, stem: string): string {
  const rows = chart.series.reduce((total, series) => total + series.x.length, 0);
  const csvLink = rows <= MAX_DOWNLOAD_ROWS ? download(`${stem}.csv`, 'text/csv', csv) : '';
  return figure(svg, download(`${stem}.svg`, 'image/svg+xml', svg) + csvLink);
}

const tableFigure = (table: Table, stem: string): string =>
  figure(tableToHtml(table), download(`${stem}.csv`, 'text/csv', tableToCsv(table)));

function tableToHtml(table: Table): string {
  const hasLines = (column: number): boolean => table.rows.some((cells) => formatCell(cells[column]).includes('\n'));
  const isWithin = (length: number, column: number): boolean =>
    table.rows.every((cells) => formatCell(cells[column]).length <= length);
  // Sentences may wrap, even among numbers. A name or an interval should not.
  const classes = numericColumns(table).map((numeric, column) => {
    if (numeric && isWithin(40, column)) return ' class="number"';
    return hasLines(column) || isWithin(24, column) ? ' class="lines"' : '';
  });
  const row = (tag: string, cells: readonly Cell[]): string =>
    `<tr>${classes.map((kind, column) => `<${tag}${kind}>${escapeHtml(formatCell(cells[column]))}</${tag}>`).join('')}</tr>`;
  const body = table.rows.map((cells) => row('td', cells)).join('\n');
  return `<table>\n<thead>${row('th', table.columns)}</thead>\n<tbody>\n${body}\n</tbody>\n</table>`;
}

function figure(content: string, links: string): string {
  return `<figure><div class="scroll">${content}</div><figcaption>${links}</figcaption></figure>`;
}

/** `btoa` takes one byte for each character, which plain ASCII already is. */
const toBase64 = (text: string): string =>
  btoa(
    text.replace(/[^\x20-\x7e\n]+/g, (run) =>
      Array.from(new TextEncoder().encode(run), (byte) => String.fromCharCode(byte)).join(''),
    ),
  );

function download(fileName: string, mediaType: string, content: string): string {
  if (content.length > MAX_DOWNLOAD_CHARACTERS) return '';
  const uri = `data:${mediaType};charset=utf-8;base64,${toBase64(content)}`;
  return `<a download="${escapeHtml(fileName)}" href="${uri}">${escapeHtml(fileName)}</a>`;
}

function codeBlock(code: string, isFolded = false): string {
  const block = `<pre><code>${escapeHtml(code.trimEnd())}</code></pre>`;
  const lines = code.trimEnd().split('\n').length;
  return lines > MAX_UNFOLDED_LINES && !isFolded ? fold(`${lines} lines`, block) : block;
}
