import { chartsOf } from '@ncflow/core';
import { formatNumber } from '../draw/format.js';
import type { Section, Table } from '../draw/report.js';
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

/** Each sink's figures, a row for each. Long lists are left to the charts and the JSON, unless they are all it has. */
export function resultsTable(results: Results): Table {
  const rows = Object.entries(results).flatMap(([id, result]) => {
    const fields = fieldsOf(withCurveSpelledOut(result), false);
    return (fields.length > 0 ? fields : fieldsOf(result, true)).map((field) => [id, ...field]);
  });
  return { columns: ['Sink', 'Result', 'Value'], rows };
}

/** A section for each chart of each sink. */
export function resultSections(results: Results): Section[] {
  return Object.entries(results).flatMap(([id, result]) =>
    chartsOf(result).map((chart, index) => ({
      name: index ? `${id}-${index + 1}` : id,
      heading: index ? undefined : id,
      chart,
    })),
  );
}
