import type { Chart } from '@ncflow/core';
import { chartToCsv, tableToCsv } from './csv.js';
import { formatCell, numericColumns } from './format.js';
import type { Cell, Report, Section, Table } from './report.js';
import { STYLESHEET } from './stylesheet.js';
import { chartToSvg } from './svg/chart.js';
import { escapeHtml } from './text.js';

const MAX_UNFOLDED_LINES = 12;
/** Downloads are embedded in the page, so large ones are left out. */
const MAX_DOWNLOAD_ROWS = 20_000;
const MAX_DOWNLOAD_CHARACTERS = 1_000_000;

/** A chart's two texts. */
export interface Drawn {
  readonly svg: string;
  readonly csv: string;
}

export const drawChart = (chart: Chart): Drawn => ({ svg: chartToSvg(chart), csv: chartToCsv(chart) });

/** One self-contained page: no scripts, and nothing fetched. `draw` may give charts that are drawn already. */
export function reportToHtml({ title, intro, sections }: Report, draw = drawChart): string {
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
${sections.map((section) => sectionToHtml(section, draw)).join('\n')}
</main>
</body>
</html>
`;
}

function sectionToHtml({ name, heading, text, chart, table, code }: Section, draw: typeof drawChart): string {
  const parts = [
    heading && `<h2>${escapeHtml(heading)}</h2>`,
    text && paragraphs(text),
    chart && chartFigure(chart, draw(chart), name),
    table && tableFigure(table, chart ? `${name}-table` : name),
    code && codeBlock(code),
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

function tableFigure(table: Table, stem: string): string {
  const hasLines = (column: number): boolean => table.rows.some((cells) => formatCell(cells[column]).includes('\n'));
  const classes = numericColumns(table).map((numeric, column) => {
    if (numeric) return ' class="number"';
    return hasLines(column) ? ' class="lines"' : '';
  });
  const row = (tag: string, cells: readonly Cell[]): string =>
    `<tr>${classes.map((kind, column) => `<${tag}${kind}>${escapeHtml(formatCell(cells[column]))}</${tag}>`).join('')}</tr>`;
  const body = table.rows.map((cells) => row('td', cells)).join('\n');
  return figure(
    `<table>\n<thead>${row('th', table.columns)}</thead>\n<tbody>\n${body}\n</tbody>\n</table>`,
    download(`${stem}.csv`, 'text/csv', tableToCsv(table)),
  );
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

function codeBlock(code: string): string {
  const block = `<pre><code>${escapeHtml(code.trimEnd())}</code></pre>`;
  const lines = code.trimEnd().split('\n').length;
  return lines > MAX_UNFOLDED_LINES ? `<details><summary>${lines} lines</summary>${block}</details>` : block;
}
