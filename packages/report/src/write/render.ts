import { createRequire } from 'node:module';
import type { Chart } from '@ncflow/core';
import { renderAsync } from '@resvg/resvg-js';
import { tableToCsv } from '../draw/csv.js';
import { type Drawn, drawChart, reportToHtml } from '../draw/html.js';
import type { Report, Section } from '../draw/report.js';
import { chartFileNames, PAGE_NAME, tableFileName } from './file-names.js';

export type NamedContent = readonly [name: string, content: string | Uint8Array];

const FONT_FILES = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((font) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${font}`),
);

/** Every file of a report, in memory, with the page last. */
export async function renderFiles(report: Report): Promise<NamedContent[]> {
  const drawn = new Map<Chart, Drawn>();
  const drawOnce = (chart: Chart, listed?: Chart): Drawn => {
    if (!drawn.has(chart)) drawn.set(chart, drawChart(chart, listed));
    return drawn.get(chart) as Drawn;
  };
  // Other threads make the pictures meanwhile.
  const sections = Promise.all(report.sections.map((section) => renderSection(section, drawOnce)));
  const page = new Promise<string>((resolve) => resolve(reportToHtml(report, drawOnce)));
  const [files, html] = await Promise.all([sections, page]);
  return [...files.flat(), [PAGE_NAME, html]];
}

async function renderSection(section: Section, draw: typeof drawChart): Promise<NamedContent[]> {
  const files: NamedContent[] = [];
  if (section.chart) {
    const names = chartFileNames(section);
    const { svg, csv } = draw(section.chart, section.listed);
    files.push([names.svg, svg], [names.png, await svgToPng(svg)], [names.csv, csv]);
  }
  if (section.table) files.push([tableFileName(section), tableToCsv(section.table)]);
  return files;
}

/** Uses no system fonts, so the picture is the same on every machine. */
async function svgToPng(svg: string): Promise<Uint8Array> {
  const image = await renderAsync(svg, {
    fitTo: { mode: 'zoom', value: 2 },
    font: { fontFiles: FONT_FILES, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' },
  });
  return image.asPng();
}
