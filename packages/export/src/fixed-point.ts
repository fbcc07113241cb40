/** Coefficients as signed integers, with a power of two as the scale of each column. */
import { type ComplexMatrix, columnsOf, fromColumns } from '@ncflow/dsp';

/** With scales, each value is a whole multiple of its column's. */
export interface Table extends ComplexMatrix {
  readonly scales?: Float64Array;
}

/** The finest scale at which the column fits. */
function scaleOf(column: Float64Array, bits: number): number {
  const largest = column.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return 1;
  const scale = 2 ** (Math.floor(Math.log2(largest)) + 2 - bits);
  return Math.round(largest / scale) < 2 ** (bits - 1) ? scale : 2 * scale;
}

function rounded(matrix: ComplexMatrix, bits: number): Table {
  const columns = columnsOf(matrix);
  const scales = Float64Array.from(columns, (column) => scaleOf(column, bits));
  // Halves go away from zero, so that a symmetric table stays so.
  const round = (value: number, scale: number): number =>
    Math.sign(value) * Math.round(Math.abs(value) / scale) * scale;
  return { ...fromColumns(columns.map((column, i) => column.map((value) => round(value, scales[i])))), scales };
}

export const integersOf = ({ rows, data }: ComplexMatrix, scales: Float64Array): Int32Array =>
  Int32Array.from(data, (value, i) => value / scales[Math.floor(i / 2 / rows)]);

/** Rounds each matrix only once however often it is met, so that what was shared stays shared. */
export function createRounder(bits: number): (matrix: ComplexMatrix) => Table {
  const tables = new Map<ComplexMatrix, Table>();
  return (matrix) => tables.get(matrix) ?? (tables.set(matrix, rounded(matrix, bits)).get(matrix) as Table);
}
