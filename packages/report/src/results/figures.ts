/** The named figures and the verdict of one result, from what its sink declares. */
import { type Definition, type SinkDefinition, sinkOf, type Verdict, type WiredBlock } from '@ncflow/core/internal';
import { inBlock } from '@ncflow/validation';
import { formatCell, formatNumber } from '../draw/format.js';
import type { Cell } from '../draw/report.js';
import { isErrorCurve } from './error-curve.js';
import { resultFields } from './results-table.js';

type Interval = readonly [number, number];

export interface NamedFigure {
  readonly label: string;
  readonly value: Cell;
  readonly unit?: string;
  /** Of confidence. */
  readonly interval?: Interval;
}

export interface SinkSummary {
  readonly id: string;
  /** The sink's type, if it is known. */
  readonly type?: string;
  /** Only from a sink that tests something. */
  readonly verdict?: Verdict;
  readonly figures: readonly NamedFigure[];
  /** False if the sink declares none, and these are all the fields of its result. */
  readonly isDeclared: boolean;
}

const UNITS = { Db: 'dB', Dbm: 'dBm', Dbr: 'dBr', Dbc: 'dBc', Hz: 'Hz', Percent: '%' };

/** A key's words, and the unit that its ending gives: `backOffDb` is "back off", in dB. */
export function keyInWords(key: string): { label: string; unit?: string } {
  const [ending, unit] = Object.entries(UNITS).find(([end]) => key.endsWith(end) && key !== end) ?? [''];
  const stem = key.slice(0, key.length - ending.length);
  return { label: stem.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`), unit };
}

function declaredFigures(result: Record<string, unknown>, declared: SinkDefinition['figures'] = {}): NamedFigure[] {
  return Object.entries(declared).flatMap(([key, { label, unit, interval: field }]): NamedFigure[] => {
    const [value, interval] = [result[key], field && result[field]];
    if (key === 'ber' && isErrorCurve(result)) {
      const { ebN0Db, ber, intervals } = result;
      return ebN0Db.map((level, i) => ({ label: `${label} at ${level} dB`, value: ber[i], interval: intervals[i] }));
    }
    // JSON stores NaN as null.
    if (value === null || Number.isNaN(value)) return [{ label, value: 'not measured' }];
    if (typeof value !== 'number') return [];
    return [{ label, value, unit, ...(Array.isArray(interval) && { interval: interval as never }) }];
  });
}

function summaryOf(id: string, result: unknown, planned?: Definition): SinkSummary {
  const sink = sinkOf(result) ?? (planned as SinkDefinition | undefined);
  const { unavailable } = Object(result);
  if (typeof unavailable === 'string' && !sinkOf(result)) {
    const verdict = sink?.verdict && {
      status: 'not tested' as const,
      text: `${id} has no exact result: ${unavailable}`,
    };
    return { id, verdict, figures: [{ label: 'exact result', value: 'none' }], isDeclared: false };
  }
  const isDeclared = sink?.figures !== undefined && result instanceof Object;
  const figures = isDeclared
    ? declaredFigures(result as Record<string, unknown>, sink.figures)
    : resultFields(result).map(([key, value]) => ({ ...keyInWords(key), value }));
  return { id, type: sink?.type, verdict: inBlock(id, () => sink?.verdict?.(result)), figures, isDeclared };
}

/** Each sink's verdict and named figures. A plan's `nodes` tell which sink an exact or missing result is of. */
export const summarize = (results: object, nodes: readonly WiredBlock[] = []): SinkSummary[] =>
  Object.entries(results).map(([id, result]) =>
    summaryOf(id, result, nodes.find((node) => node.id === id)?.definition),
  );

export const formatInterval = (interval: Interval): string => interval.map(formatNumber).join(' to ');

/** As in `89.52 dB`, or `1.24e-3 (8.775e-4 to 1.753e-3)`. */
export function formatFigure({ value, unit, interval }: NamedFigure): string {
  const text = typeof value === 'number' && unit ? `${formatNumber(value)} ${unit}` : formatCell(value);
  return interval ? `${text} (${formatInterval(interval)})` : text;
}
