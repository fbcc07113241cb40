/** How every command ends: it prints what it found, writes the report, and says where that is. */
import { type Report, type Section, writeReport } from '@ncflow/report';
import { checkReport } from '@ncflow/report/internal';
import { print, toJson } from './output.js';
import { printLine } from './progress.js';

export const RESULTS_FILE = 'results.json';

export interface Destination {
  /** The report's folder. Without one, nothing is written. */
  readonly out?: string;
  readonly json?: boolean;
  /** Standard output carries samples, so the text goes to standard error. */
  readonly isPiped?: boolean;
  /** What the report must not overwrite. */
  readonly files?: readonly { readonly path: string }[];
}

export interface Outcome {
  /** What --json prints, and `results.json` holds. */
  readonly document?: object;
  /** What is printed without --json. */
  readonly text: string;
  /** The text is only the answer. Unless a report is written, a line says where the rest is. */
  readonly isAbridged?: boolean;
  /** Sentences for standard error. */
  readonly notes?: readonly string[];
  report(): Report;
  readonly extraFiles?: Readonly<Record<string, string | Uint8Array>>;
}

/** Refuses before the work a report, with these sections and further files, that could not be written after it. */
export function checkDestination(
  { out, files = [] }: Destination,
  sections: readonly Section[] = [],
  extraNames: readonly string[] = [RESULTS_FILE],
): void {
  if (out === undefined) return;
  const extraFiles = Object.fromEntries(extraNames.map((name) => [name, '']));
  checkReport({ title: '', sections }, out, { extraFiles, protect: files.map(({ path }) => path) });
}

export async function present(
  { document, text, isAbridged, notes = [], report, extraFiles }: Outcome,
  { out, json, isPiped, files = [] }: Destination,
  sayWhere = (page: string): void => printLine(`Report: ${page}`),
): Promise<void> {
  const hint = isAbridged && out === undefined ? 'Every result: --json. Charts and a report: --out DIR.' : '';
  (isPiped ? printLine : print)(json ? toJson(document) : [text, hint].filter(Boolean).join('\n\n'));
  notes.forEach(printLine);
  if (out === undefined) return;
  const results = document && { [RESULTS_FILE]: `${toJson(document)}\n` };
  const protect = files.map(({ path }) => path);
  sayWhere(await writeReport(report(), out, { extraFiles: { ...results, ...extraFiles }, protect }));
}
