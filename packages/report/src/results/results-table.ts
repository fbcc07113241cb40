import { formatNumber } from '../draw/format.js';
import type { Table } from '../draw/report.js';
import { withCurveSpelledOut } from './error-curve.js';

type Results = Readonly<Record<string, unknown>>;
type Cell = Table['rows'][number][number];

type Field = [name: string, value: Cell];

type Named = { readonly name: string };
const isNamed = (item: unknown): item is Named => typeof (item as Named | null)?.name === 'string';

/** An item with a name, such as one limit of a standard, has a row of its own. */
function namedField({ name, ...rest }: Named): Field {
  const parts = fieldsOf(rest, true).map(
    ([key, cell]) => `${key} ${typeof cell === 'number' ? formatNumber(cell) : cell}`,
  );
  return [name, parts.join(', ')];
}

/** The figures in a value, under dotted names. */
function fieldsOf(value: unknown, withLists: boolean, name?: string): Field[] {
  if (!(value instanceof Object)) return [[name ?? 'value', (value ?? null) as Cell]];
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    return Object.entries(value).flatMap(([key, field]) => fieldsOf(field, withLists, name ? `${name}.${key}` : key));
  }
  const list = Array.from(value as ArrayLike<unknown>);
  if (list.length > 0 && list.every(isNamed)) return list.map(namedField);
  if (list.length === 0 || list.length > 4) return withLists ? [[name ?? 'value', `${list.length} values`]] : [];
  const items = list.map((item) => (typeof item === 'number' ? formatNumber(item) : JSON.stringify(item)));
  return [[name ?? 'value', `[${items.join(', ')}]`]];
}

/** Long lists are left to the charts and the JSON, unless they are all that a result has. */
export function resultFields(result: unknown): Field[] {
  const fields = fieldsOf(withCurveSpelledOut(result), false);
  return fields.length > 0 ? fields : fieldsOf(result, true);
}

/** Every field of every sink, a row for each, under its key. */
export function resultsTable(results: Results): Table {
  const rows = Object.entries(results).flatMap(([id, result]) => resultFields(result).map((field) => [id, ...field]));
  return { columns: ['Sink', 'Result', 'Value'], rows };
}
