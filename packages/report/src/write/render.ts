import { createRequire } from 'node:module';
import { renderAsync } from '@resvg/resvg-js';
import { chartToCsv, tableToCsv } from '../draw/csv.js';
import { reportToHtml } from '../draw/html.js';
import type { Report, Section } from '../draw/report.js';
import { chartToSvg } from '../draw/svg/chart.js';
import { chartFileNames, PAGE_NAME, tableFileName } from './file-names.js';

export type NamedContent = readonly [name: string, content: string | Uint8Array];

const FONT_FILES = ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'].map((font) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${font}`),
);

/** Every file of a report, in memory, with the page last. */
export async function renderFiles(report: Report): Promise<NamedContent[]> {
  const sections = await Promise.all(report.sections.map(renderSection));
  return [...sections.flat(), [PAGE_NAME, reportToHtml(report)]];
}

async function renderSection(section: Section): Promise<NamedContent[]> {
  const files: NamedContent[] = [];
  if (section.chart) {
    const names = chartFileNames(section);
    const svg = chartToSvg(section.chart);
    files.push([names.svg, svg], [names.png, await svgToPng(svg)], [names.csv, chartToCsv(section.chart)]);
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
