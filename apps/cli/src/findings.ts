/** What a command says: its answer, and in the report also its charts, with every result and the flowgraph folded. */
import { basename } from 'node:path';
import { type Outcome, toJson } from '@ncflow/command';
import type { Chart } from '@ncflow/core';
import { isSink } from '@ncflow/core/internal';
import type { Flowgraph, RunResult } from '@ncflow/flowgraph';
import type { Node } from '@ncflow/flowgraph/internal';
import type { Section, Table } from '@ncflow/report';
import { type Answer, answerToText, resultsTable, runAnswer, runSections } from '@ncflow/report/internal';

interface Findings {
  readonly document: { readonly formatVersion: number; readonly flowgraph?: Flowgraph };
  readonly answer: Answer;
  /** Every result, for `results.csv`. */
  readonly table: Table;
  readonly description?: string;
  /** Sentences that go under the answer, and to standard error. */
  readonly notes?: readonly string[];
  sections(): readonly Section[];
}

export const flowgraphSection = (flowgraph: Flowgraph, heading: string = 'Flowgraph'): Section => ({
  name: 'flowgraph',
  heading,
  code: toJson(flowgraph, 2),
  folded: true,
});

export function outcomeOf(
  file: string,
  { document, answer, table, description, notes = [], sections }: Findings,
): Outcome {
  const { flowgraph } = document;
  const report: Outcome['report'] = () => ({
    title: basename(file),
    intro: description ?? flowgraph?.description,
    answers: [{ ...answer, notes: [...notes, ...(answer.notes ?? [])] }],
    sections: [
      ...sections(),
      { name: 'results', heading: 'Every result', table, folded: true },
      ...(flowgraph ? [flowgraphSection(flowgraph)] : []),
    ],
  });
  return { document, text: answerToText(answer), isAbridged: true, notes, report };
}

export function outcomeOfRun(
  file: string,
  document: Findings['document'] & Pick<RunResult, 'results'>,
  nodes?: readonly Node[],
): Outcome {
  const { results } = document;
  const [answer, table] = [runAnswer(results, nodes), resultsTable(results)];
  return outcomeOf(file, { document, answer, table, sections: () => runSections(results, nodes) });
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
