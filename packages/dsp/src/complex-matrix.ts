import { Matrix, solve as solveReal } from 'ml-matrix';
import { multiply } from './complex-vector.js';
import { simd } from './simd/kernels.js';

/**
 * Column after column, each a complex vector. Ours are tall and thin, so columns are the long runs. Never change one
 * after its first product: the kernels keep a copy.
 */
export interface ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** A matrix from complex vectors of one length. */
export function fromColumns(columns: readonly Float64Array[]): ComplexMatrix {
  const data = new Float64Array(columns.length * columns[0].length);
  for (const [index, column] of columns.entries()) data.set(column, index * column.length);
  return { rows: columns[0].length / 2, columns: columns.length, data };
}

/** A matrix from its real and imaginary parts, as ml-matrix holds them. */
export function fromParts(re: Matrix, im?: Matrix): ComplexMatrix {
  const { rows, columns } = re;
  const data = new Float64Array(2 * rows * columns);
  for (let column = 0, at = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      data[at++] = re.get(row, column);
      data[at++] = im?.get(row, column) ?? 0;
    }
  }
  return { rows, columns, data };
}

/** Views of a matrix's columns. */
export function columnsOf({ rows, columns, data }: ComplexMatrix): Float64Array[] {
  return Array.from({ length: columns }, (_, column) => data.subarray(2 * rows * column, 2 * rows * (column + 1)));
}

/** diag(gains) A */
export function scaleRows(matrix: ComplexMatrix, gains: Float64Array): ComplexMatrix {
  return fromColumns(columnsOf(matrix).map((column) => multiply(column, gains, new Float64Array(column.length))));
}

const offsetsByMatrix = new WeakMap<Float64Array, Int32Array>();

/** Where each column starts, in bytes. */
function columnOffsets({ rows, columns, data }: ComplexMatrix): Int32Array {
  let offsets = offsetsByMatrix.get(data);
  if (offsets?.length !== columns) {
    offsets = Int32Array.from({ length: columns }, (_, column) => 16 * rows * column);
    offsetsByMatrix.set(data, offsets);
  }
  return offsets;
}

/** out += A x. A shorter `out` takes only the leading rows. */
export function multiplyAdd(matrix: ComplexMatrix, x: Float64Array, out: Float64Array): Float64Array {
  const { rows, columns, data } = matrix;
  const end = Math.min(out.length, 2 * rows);
  const space = simd();
  if (space) {
    const { combine } = space.begin();
    const dataAt = space.table(data);
    const offsets = space.table(columnOffsets(matrix));
    const leading = end < out.length ? out.subarray(0, end) : out;
    const sum = space.update(leading);
    combine(dataAt, offsets, space.put(x), columns, sum, 8 * end, true);
    space.take(sum, leading);
    return out;
  }
  for (let column = 0; column < columns; column++) {
    const re = x[2 * column];
    const im = x[2 * column + 1];
    for (let i = 0, at = 2 * rows * column; i < end; i += 2, at += 2) {
      out[i] += data[at] * re - data[at + 1] * im;
      out[i + 1] += data[at] * im + data[at + 1] * re;
    }
  }
  return out;
}

/** out = Aᴴ x. */
export function multiplyAdjoint(
  { rows, columns, data }: ComplexMatrix,
  x: Float64Array,
  out: Float64Array,
): Float64Array {
  const space = simd();
  if (space) {
    const kernels = space.begin();
    const dataAt = space.table(data);
    const product = space.reserve(16 * columns);
    kernels.multiplyAdjoint(dataAt, 16 * rows, columns, space.input(x), product);
    return space.take(product, out, 2 * columns);
  }
  for (let column = 0, at = 0; column < columns; column++) {
    let re = 0;
    let im = 0;
    for (let i = 0; i < 2 * rows; i += 2, at += 2) {
      re += data[at] * x[i] + data[at + 1] * x[i + 1];
      im += data[at] * x[i + 1] - data[at + 1] * x[i];
    }
    out[2 * column] = re;
    out[2 * column + 1] = im;
  }
  return out;
}

/** X such that A X = B. ml-matrix is real, so each number a + jb becomes the block [a −b; b a]. */
export function solve(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const left = new Matrix(2 * a.rows, 2 * a.columns);
  for (let column = 0, at = 0; column < 2 * a.columns; column += 2) {
    for (let row = 0; row < 2 * a.rows; row += 2, at += 2) {
      left.set(row, column, a.data[at]).set(row, column + 1, -a.data[at + 1]);
      left.set(row + 1, column, a.data[at + 1]).set(row + 1, column + 1, a.data[at]);
    }
  }
  const right = Matrix.from1DArray(b.columns, 2 * b.rows, b.data).transpose();
  const data = Float64Array.from(solveReal(left, right).transpose().to1DArray());
  return { rows: a.columns, columns: b.columns, data };
}
