import type { Section } from '../draw/report.js';

export const PAGE_NAME = 'report.html';

/** At four bytes a character, this leaves room for a suffix within a file name's 255 bytes. */
const MAX_STEM_LENGTH = 56;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

/** Renames sections so that their files are safe on any system and clash with neither each other nor `reserved`. */
export function withFileStems(sections: readonly Section[], reserved: readonly string[]): Section[] {
  const taken = new Set(reserved.map(foldCase));
  return sections.map((section) => {
    const stem = safeStem(section.name);
    for (let copy = 1; ; copy++) {
      const renamed = { ...section, name: copy === 1 ? stem : `${stem}-${copy}` };
      const files = fileNames(renamed).map(foldCase);
      if (files.some((file) => taken.has(file))) continue;
      for (const file of files) taken.add(file);
      return renamed;
    }
  });
}

export function chartFileNames({ name }: Section): Record<'svg' | 'png' | 'csv', string> {
  return { svg: `${name}.svg`, png: `${name}.png`, csv: `${name}.csv` };
}

export function tableFileName({ name, chart }: Section): string {
  return chart ? `${name}-table.csv` : `${name}.csv`;
}

export function fileNames(section: Section): string[] {
  return [
    ...(section.chart ? Object.values(chartFileNames(section)) : []),
    ...(section.table ? [tableFileName(section)] : []),
  ];
}

/** Names that a case-insensitive file system takes for one fold to the same text. */
export function foldCase(name: string): string {
  return name.normalize().toUpperCase().toLowerCase();
}

function safeStem(name: string): string {
  const plain = name.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-').replace(/^[.-]+|[.-]+$/g, '');
  return [...plain].slice(0, MAX_STEM_LENGTH).join('').replace(WINDOWS_DEVICE, '$1_') || 'section';
}
