import type { Axis } from '@ncflow/core';
import type { Cell, Table } from './report.js';

/** For reading: integers whole, the rest to four significant digits, as in 12.35 and 1.754e-3. */
export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const magnitude = Math.abs(value);
  const rounded = Number(value.toPrecision(4));
  if (magnitude < 0.01 || magnitude >= 1e15) return rounded.toExponential();
  return String(magnitude >= 1e4 ? Math.round(value) : rounded);
}

export function formatCell(cell: Cell | undefined): string {
  return typeof cell === 'number' ? formatNumber(cell) : String(cell ?? '–');
}

/** Which columns hold numbers, and so are aligned to the right. */
export function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, column) => rows.some((row) => typeof row[column] === 'number'));
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}
