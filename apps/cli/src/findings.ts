/** The report of a command whose findings are one table, with charts and the flowgraph beside it. */
import { basename } from 'node:path';
import { type Outcome, toJson } from '@ncflow/command';
import type { Chart } from '@ncflow/core';
import { isSink } from '@ncflow/core/internal';
import type { Flowgraph, RunResult } from '@ncflow/flowgraph';
import type { Node } from '@ncflow/flowgraph/internal';
import type { Section, Table } from '@ncflow/report';
import { resultSections, resultsTable, tableToText } from '@ncflow/report/internal';

interface Findings {
  readonly document: { readonly formatVersion: number; readonly flowgraph?: Flowgraph };
  readonly table: Table;
  readonly description?: string;
  /** Sentences that go under the table. */
  readonly notes?: readonly string[];
  sections(): readonly Section[];
}

export function outcomeOf(file: string, { document, table, description, notes = [], sections }: Findings): Outcome {
  const { flowgraph } = document;
  const listing = flowgraph ? [{ name: 'flowgraph', heading: 'Flowgraph', code: toJson(flowgraph, 2) }] : [];
  const report: Outcome['report'] = () => ({
    title: basename(file),
    intro: [description ?? flowgraph?.description, ...notes].filter(Boolean).join('\n\n') || undefined,
    sections: [...sections(), { name: 'results', heading: 'Results', table }, ...listing],
  });
  return { document, text: tableToText(table), notes, report };
}

export function outcomeOfRun(file: string, document: Findings['document'] & Pick<RunResult, 'results'>): Outcome {
  const { results } = document;
  return outcomeOf(file, { document, table: resultsTable(results), sections: () => resultSections(results) });
}

const blankChart: Chart = { title: '', x: { label: '' }, y: { label: '' }, series: [] };

/** The sections, still empty, of a report on these blocks or with charts of these names. */
export function outline(nodes: readonly (Node | string)[] = []): Section[] {
  const charted = nodes.flatMap((node) => {
    if (typeof node === 'string') return node;
    return isSink(node.definition) && node.definition.charts ? node.id : [];
  });
  return [
    { name: 'results', table: { columns: [], rows: [] } },
    ...charted.map((name) => ({ name, chart: blankChart })),
  ];
}
