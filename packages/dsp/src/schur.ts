/**
 * Cholesky's factor of a matrix that is Toeplitz but for a few seams, by the generalised Schur algorithm. With Z the shift
 * down by one, H − Z H Zᴴ = Σ p pᴴ − Σ n nᴴ for a few vectors p and n. Rotating those until only one has a first entry makes
 * that one a column of the factor, and shifting it leaves the same form for the rest of H. So it takes seams × size² steps.
 */
import { energyOf } from './complex-vector.js';
import { type Pairs, withCopies } from './vector-pairs.js';

/** A row and column in which H[u, v] is not H[u − 1, v − 1]. The first is always one. */
export interface Seam {
  readonly index: number;
  /** That column of H − Z H Zᴴ. Where two seams cross, their entries add. */
  readonly change: Float64Array;
}

/** H = R Rᴴ, with R lower triangular. Both methods take many vectors, so as to read R once. */
export interface Factor {
  /** R⁻¹ x */
  whiten(vectors: readonly Float64Array[]): Float64Array[];
  /** R⁻ᴴ x */
  unwhiten(vectors: readonly Float64Array[]): Float64Array[];
}

/** e yᴴ + y eᴴ = p pᴴ − n nᴴ for p, n = (y/s ± s e) / √2. They are least, and so round least, with s² = ‖y‖. */
function generator({ index, change }: Seam, sign: number): Float64Array {
  const scale = Math.sqrt(2 * Math.sqrt(energyOf(change)));
  const vector = change.map((value) => value / scale);
  vector[2 * index] = (vector[2 * index] + sign * scale) / 2;
  return vector;
}

/** Rotates the vectors' entries in this row into the first entry of `pivot`, which keeps its phase. */
function gather(pivot: Float64Array, vectors: readonly Float64Array[], row: number, { rotate }: Pairs): void {
  const phase = Math.atan2(pivot[1], pivot[0]);
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
  for (const vector of vectors) {
    const [re, im] = [vector[2 * row], vector[2 * row + 1]];
    if (re === 0 && im === 0) continue;
    const had = pivot[0] * cos + pivot[1] * sin;
    const size = Math.sqrt(had * had + re * re + im * im);
    rotate(pivot, vector.subarray(2 * row), had / size, (re * cos + im * sin) / size, (im * cos - re * sin) / size);
  }
}

/** Makes the first entry of b zero, keeping a aᴴ − b bᴴ. It takes the new b from the new a, which is the stable way. */
function downdate(a: Float64Array, b: Float64Array, { subtractScaled }: Pairs): void {
  const [re, im] = [b[0] / a[0], b[1] / a[0]];
  const ratio = Math.hypot(re, im);
  const c = Math.sqrt((1 - ratio) * (1 + ratio));
  subtractScaled(b, a, 1 / c, re / c, -im / c);
  subtractScaled(a, b, c, re, im);
  a[1] = 0;
}

/** Column u starts at the diagonal. */
function factorOf(columns: readonly Float64Array[]): Factor {
  /** Substitution: each step has a column, and a vector from that column's diagonal on. */
  const substitute = (
    vectors: readonly Float64Array[],
    order: readonly Float64Array[],
    step: (column: Float64Array, x: Float64Array, pairs: Pairs) => void,
  ): Float64Array[] =>
    withCopies([columns[0], ...vectors], ([room, ...copies], pairs) => {
      for (const column of order) {
        const copy = room.subarray(0, column.length);
        copy.set(column);
        for (const x of copies) step(copy, x.subarray(x.length - column.length), pairs);
      }
      return copies.map((x) => x.slice());
    });
  return {
    whiten: (vectors) =>
      substitute(vectors, columns, (column, x, { subtractScaled }) => {
        const re = x[0] / column[0];
        const im = x[1] / column[0];
        subtractScaled(column, x, 1, re, im);
        x[0] = re;
        x[1] = im;
      }),
    unwhiten: (vectors) =>
      substitute(vectors, [...columns].reverse(), (column, x, { dot }) => {
        const re = x[0];
        const im = x[1];
        x[0] = x[1] = 0;
        const known = dot(column, x);
        x[0] = (re - known[0]) / column[0];
        x[1] = (im - known[1]) / column[0];
      }),
  };
}

/**
 * It gives nothing if the matrix is not positive definite to working precision. The factor is kept in `storage`, of
 * size × (size + 1) numbers, which a search can use again.
 */
export function factorNearToeplitz(seams: readonly Seam[], storage: Float64Array): Factor | undefined {
  const zeros = new Float64Array(seams[0].change.length);
  const felt = seams.filter(({ change }) => energyOf(change) > 0);
  const generators = [1, -1].flatMap((sign) => felt.map((seam) => generator(seam, sign)));
  return withCopies([zeros, zeros, ...generators], ([positive, negative, ...negatives], pairs) => {
    const positives = negatives.splice(0, felt.length);
    const columns: Float64Array[] = [];
    for (let row = 0, used = 0; 2 * row < zeros.length; row++) {
      // Read from its start again, the last column is shifted down by one.
      const pivot = positive.subarray(0, zeros.length - 2 * row);
      const rival = negative.subarray(2 * row);
      gather(pivot, positives, row, pairs);
      gather(rival, negatives, row, pairs);
      if (!(pivot[0] > Math.hypot(rival[0], rival[1]))) return undefined;
      downdate(pivot, rival, pairs);
      storage.set(pivot, used);
      columns.push(storage.subarray(used, used + pivot.length));
      used += pivot.length;
    }
    return factorOf(columns);
  });
}
