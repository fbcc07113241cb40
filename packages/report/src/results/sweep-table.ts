import type { SweepPoint } from '@ncflow/sweep';
import type { Table } from '../draw/report.js';
import { withCurveSpelledOut } from './error-curve.js';
import { describeValue } from './scheme-names.js';

type Cell = Table['rows'][number][number];

/** A result's numbers, with an interval as its two ends. Text and long lists are left to the JSON. */
function numbersOf(id: string, result: unknown): [string, Cell][] {
  if (typeof result === 'number') return [[id, result]];
  return Object.entries(result instanceof Object ? result : {}).flatMap(([name, value]): [string, Cell][] => {
    if (typeof value === 'number' || typeof value === 'boolean') return [[`${id}.${name}`, value]];
    const isInterval = /interval$/i.test(name) && Array.isArray(value);
    return isInterval ? ['low', 'high'].map((end, i) => [`${id}.${name}.${end}`, value[i]]) : [];
  });
}

/** A row for each point, with every number under its key. */
export function sweepTable(points: readonly SweepPoint[]): Table {
  const showsStop = points.some(({ stoppedBy }) => stoppedBy !== 'symbols');
  const records = points.map(({ params, symbols, stoppedBy, results }) => {
    const settings = Object.entries(params).map(([key, value]): [string, Cell] => [
      key,
      typeof value === 'number' ? value : describeValue(value),
    ]);
    return new Map([
      ...settings,
      ['symbols', symbols],
      ...(showsStop ? [['stoppedBy', stoppedBy] as [string, Cell]] : []),
      ...Object.entries(results).flatMap(([id, result]) => numbersOf(id, withCurveSpelledOut(result))),
    ]);
  });
  const columns = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return { columns, rows: records.map((record) => columns.map((column) => record.get(column) ?? null)) };
}
