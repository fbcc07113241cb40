import { createLink } from '@ncflow/core';
import { type Complexity, claimsTable, complexityTable, type JudgedClaim } from '@ncflow/paper';
import type { Smoothing } from '@ncflow/recordings/internal';
import { smoothingTable } from '@ncflow/recordings/internal';
import type { Section } from '@ncflow/report/internal';
import type { Comparison } from '@ncflow/schemes/internal';
import {
  comparisonTables,
  type DesignResult,
  describeSetup,
  designTable,
  tradeOffChart,
} from '@ncflow/schemes/internal';

/** What the stored results of a study show, known by a field that only they have. Those of runs and sweeps give nothing. */
export function storedStudySections(document: object): Section[] | undefined {
  if ('schemes' in document) {
    const comparison = { ...(document as Comparison), link: createLink((document as Comparison).link) };
    const tradeOff = { name: 'trade-off', text: describeSetup(comparison), chart: tradeOffChart(comparison) };
    return [tradeOff, ...comparisonTables(comparison)];
  }
  if ('candidates' in document) return [{ name: 'candidates', table: designTable(document as DesignResult) }];
  if ('claims' in document) return [{ name: 'claims', table: claimsTable(document.claims as JudgedClaim[]) }];
  if ('costs' in document) return [{ name: 'complexity', table: complexityTable(document as Complexity) }];
  if ('notes' in document && 'flowgraph' in document)
    return [{ name: 'results', table: smoothingTable(document as Smoothing) }];
  return undefined;
}
