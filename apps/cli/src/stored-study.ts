import { createLink } from '@ncflow/core';
import { type Complexity, claimsTable, complexityTable, type JudgedClaim } from '@ncflow/paper';
import { type Smoothing, smoothingAnswer, smoothingTable } from '@ncflow/recordings/internal';
import type { Answer, Known, Section, Table } from '@ncflow/report/internal';
import {
  type Comparison,
  comparisonAnswers,
  comparisonTables,
  type DesignResult,
  designTable,
  designVerdict,
  tradeOffChart,
  withSchemeNames,
} from '@ncflow/schemes/internal';

export interface Shown {
  readonly answers: readonly Answer[];
  readonly sections: readonly Section[];
}

const tabulated = (name: string, table: Table, answer: Answer = { tables: [table] }): Shown => ({
  answers: [answer],
  sections: [{ name, table, folded: true }],
});

/** What the stored results of a study show, known by a field that only they have. Those of runs and sweeps give nothing. */
export function storedStudy(document: object, known: Known): Shown | undefined {
  if ('schemes' in document) {
    const stored = document as Comparison;
    const comparison = withSchemeNames({ ...stored, link: createLink(stored.link) }, known);
    const tables = comparisonTables(comparison).map((section) => ({ ...section, folded: true }));
    const tradeOff = { name: 'trade-off', chart: tradeOffChart(comparison) };
    return { answers: comparisonAnswers(comparison), sections: [tradeOff, ...tables] };
  }
  if ('candidates' in document) {
    const design = document as DesignResult;
    const [table, text] = [designTable(design, known), designVerdict(design, false, known)];
    return tabulated('candidates', table, {
      verdicts: [{ status: design.met ? 'pass' : 'fail', text }],
      tables: [table],
    });
  }
  if ('claims' in document) return tabulated('claims', claimsTable(document.claims as JudgedClaim[]));
  if ('costs' in document) return tabulated('complexity', complexityTable(document as Complexity));
  if ('notes' in document && 'flowgraph' in document)
    return tabulated('results', smoothingTable(document as Smoothing), smoothingAnswer(document as Smoothing));
  return undefined;
}
