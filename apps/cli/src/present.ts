import { basename } from 'node:path';
import { printLine } from '@ncflow/command';
import type { Chart } from '@ncflow/core';
import { type FileUse, isSink } from '@ncflow/core/internal';
import type { Flowgraph, RunResult } from '@ncflow/flowgraph';
import type { Node } from '@ncflow/flowgraph/internal';
import { writeReport } from '@ncflow/report';
import type { Section, Table } from '@ncflow/report/internal';
import { checkReport, resultSections, resultsTable, tableToText } from '@ncflow/report/internal';
import { print, toJson } from './output.js';

export interface Destination {
  readonly file: string;
  readonly out?: string;
  readonly json?: boolean;
  /** Standard output carries samples, so the table goes to standard error. */
  readonly isPiped?: boolean;
  /** What the report must not overwrite. */
  readonly files: readonly FileUse[];
}

/** What a command found: as JSON, as a table, and as the further sections of a report. */
export interface Findings {
  readonly document: { readonly formatVersion: number; readonly flowgraph?: Flowgraph };
  readonly table: Table;
  readonly description?: string;
  /** Sentences that go under the table. */
  readonly notes?: readonly string[];
  sections(): readonly Section[];
}

export function findingsOf(document: Findings['document'] & Pick<RunResult, 'results'>): Findings {
  return { document, table: resultsTable(document.results), sections: () => resultSections(document.results) };
}

export const RESULTS_FILE = 'results.json';
const blankChart: Chart = { title: '', x: { label: '' }, y: { label: '' }, series: [] };
const paths = (files: readonly FileUse[]): string[] => files.map(({ path }) => path);

/** Refuses before the run a report on these blocks, or with charts of these names, that could not be written after it. */
export function checkDestination({ out, files }: Destination, nodes: readonly (Node | string)[] = []): void {
  if (out === undefined) return;
  const charted = nodes.flatMap((node) => {
    if (typeof node === 'string') return node;
    return isSink(node.definition) && node.definition.charts ? node.id : [];
  });
  const sections = [
    { name: 'results', table: { columns: [], rows: [] } },
    ...charted.map((name) => ({ name, chart: blankChart })),
  ];
  checkReport({ title: '', sections }, out, { extraFiles: { [RESULTS_FILE]: '' }, protect: paths(files) });
}

/** Prints findings as a table or as JSON, and with --out writes their report. */
export async function present(
  { document, table, description, notes = [], sections }: Findings,
  { file, out, json, isPiped, files }: Destination,
): Promise<void> {
  (isPiped ? printLine : print)(json ? toJson(document) : tableToText(table));
  for (const note of notes) printLine(note);
  if (out === undefined) return;
  const { flowgraph } = document;
  const listing = flowgraph ? [{ name: 'flowgraph', heading: 'Flowgraph', code: toJson(flowgraph, 2) }] : [];
  const report = {
    title: basename(file),
    intro: [description ?? flowgraph?.description, ...notes].filter(Boolean).join('\n\n') || undefined,
    sections: [...sections(), { name: 'results', heading: 'Results', table }, ...listing],
  };
  const options = { extraFiles: { [RESULTS_FILE]: `${toJson(document)}\n` }, protect: paths(files) };
  printLine(`Report: ${await writeReport(report, out, options)}`);
}
