import { factorNearToeplitz, fromColumns, multiplyAdd, multiplyAdjoint, singularDirections } from '@ncflow/dsp';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, range } from '#testing';
import { portably } from '../src/simd/kernels.js';

const floats = (length) => new Float64Array(length);
const numbers = (length) =>
  fc
    .array(fc.integer({ min: -999, max: 999 }), { minLength: length, maxLength: length })
    .map((all) => Float64Array.from(all, (x) => x / 1000));
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 30 });
const times = (matrix, x) => multiplyAdd(matrix, x, floats(2 * matrix.rows));
const adjointTimes = (matrix, x) => multiplyAdjoint(matrix, x, floats(2 * matrix.columns));

/** The matrix that has these seams, by adding each one's entries down their diagonals. */
function writtenOut(seams, size) {
  const columns = range(size).map(() => floats(2 * size));
  function add(u, v, re, im) {
    for (; u < size && v < size; u++, v++) columns[v].set([columns[v][2 * u] + re, columns[v][2 * u + 1] + im], 2 * u);
  }
  for (const { index, change } of seams) {
    for (const u of range(size)) {
      add(u, index, change[2 * u], change[2 * u + 1]);
      if (u !== index) add(index, u, change[2 * u], -change[2 * u + 1]);
    }
  }
  return fromColumns(columns);
}

const anySystem = fc.integer({ min: 1, max: 17 }).chain((size) =>
  fc.record({
    x: numbers(2 * size),
    first: numbers(2 * size),
    later: fc.array(fc.record({ index: fc.nat(size - 1), change: numbers(2 * size) }), { maxLength: 4 }),
  }),
);

describe.each([
  ['SIMD', (work) => work()],
  ['portable', portably],
])('on the %s path', (_, on) => {
  test('the factor of a matrix with seams solves its equations', () =>
    check(anySystem, ({ x, first, later }) => {
      const size = x.length / 2;
      const seams = [{ index: 0, change: first }, ...later];
      for (const { index, change } of seams) change[2 * index + 1] = 0;
      // A dominant diagonal makes it positive definite.
      first[0] = 3 * size * seams.length;
      const factor = on(() => factorNearToeplitz(seams, floats(size * (size + 1))));
      const [solution] = on(() => factor.unwhiten(factor.whiten([x])));
      expectClose(times(writtenOut(seams, size), solution), x, 1e-12);
    }));

  test.each([[[1, 0, 0, 1.001]], [[0, 0, 0, 0]], [[-1, 0]]])('the Toeplitz matrix of %j has no factor', (column) => {
    expect(on(() => factorNearToeplitz([{ index: 0, change: Float64Array.from(column) }], floats(6)))).toBeUndefined();
  });

  test('singular directions are orthonormal eigenvectors of A Aᴴ, strongest first', () =>
    check(fc.array(numbers(12), { minLength: 1, maxLength: 6 }), (columns) => {
      const a = fromColumns(columns);
      const { vectors, energies } = on(() => singularDirections(columns));
      expect(energies).toEqual([...energies].sort((x, y) => y - x));
      expectClose([energies.reduce((x, y) => x + y)], [a.data.reduce((sum, x) => sum + x * x, 0)], 1e-11);
      for (const [i, u] of vectors.entries()) {
        expectClose(
          times(a, adjointTimes(a, u)),
          u.map((x) => x * energies[i]),
          1e-11,
        );
        expectClose(
          adjointTimes(fromColumns(vectors), u),
          range(2 * vectors.length).map((n) => +(n === 2 * i)),
          1e-12,
        );
      }
    }));
});
