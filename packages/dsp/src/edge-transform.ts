/**
 * The OFDM transform for a few samples in a row. Over so short a time a narrow band has few degrees of freedom, so the
 * transform is a product of two thin matrices, to within rounding. Where it has many, the whole transform is used.
 */
import { columnsOf, fromColumns, multiplyAdd, multiplyAdjoint } from './complex-matrix.js';
import { energyOf, phasors } from './complex-vector.js';
import type { OfdmTransform } from './interfaces.js';
import { memoize } from './memoize.js';
import { createOfdmTransform } from './ofdm-transform.js';

/** What may be left of any sample's column, which has a norm of at most 1. */
const RESIDUE = 1e-13;
/** About how many more directions than the time-bandwidth product it takes to come down to that. */
const EXTRA_RANK = 14;
/** A matrix product makes so many multiplications in the time that an FFT makes one. */
const PRODUCT_SPEED = 2;

/** Gram–Schmidt, always on the column of which most is left. It uses the columns up. */
function basisOf(columns: Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  const weight = new Float64Array(2);
  function takeOut(direction: Float64Array, column: Float64Array): void {
    const matrix = { rows: direction.length / 2, columns: 1, data: direction };
    multiplyAdd(
      matrix,
      multiplyAdjoint(matrix, column, weight).map((value) => -value),
      column,
    );
  }
  while (columns.length > 0) {
    const energies = columns.map(energyOf);
    const [largest] = columns.splice(energies.indexOf(Math.max(...energies)), 1);
    // Once is not enough for a column of which little is left.
    for (const direction of basis) takeOut(direction, largest);
    const norm = Math.sqrt(energyOf(largest));
    if (norm < RESIDUE && basis.length > 0) break;
    basis.push(largest.map((value) => value / norm));
    for (const column of columns) takeOut(basis[basis.length - 1], column);
  }
  return basis;
}

function factored(size: number, carriers: readonly number[], first: number, length: number): OfdmTransform {
  const column = (n: number): Float64Array =>
    phasors(carriers.map((k) => (-2 * Math.PI * ((k * n) % size)) / size)).map((value) => value / Math.sqrt(size));
  const whole = fromColumns(Array.from({ length }, (_, i) => column(first + i)));
  const basis = fromColumns(basisOf(columnsOf(whole).map((each) => each.slice())));
  const mixes = fromColumns(columnsOf(basis).map((each) => multiplyAdjoint(whole, each, new Float64Array(2 * length))));
  const mix = new Float64Array(2 * basis.columns);
  return {
    operations: 4 * basis.columns * (carriers.length + length),
    modulate: (points, samples) => multiplyAdd(mixes, multiplyAdjoint(basis, points, mix), samples.fill(0)),
    demodulate: (samples, points) => multiplyAdd(basis, multiplyAdjoint(mixes, samples, mix), points.fill(0)),
  };
}

function padded(whole: OfdmTransform, size: number, first: number): OfdmTransform {
  const period = new Float64Array(2 * size);
  const start = 2 * (((first % size) + size) % size);
  const untilEnd = period.length - start;
  return {
    operations: whole.operations,
    modulate(points, samples) {
      whole.modulate(points, period);
      samples.set(period.subarray(start, start + samples.length));
      if (samples.length > untilEnd) samples.set(period.subarray(0, samples.length - untilEnd), untilEnd);
      return samples;
    },
    demodulate(samples, points) {
      period.fill(0).set(samples.subarray(0, untilEnd), start);
      period.set(samples.subarray(untilEnd));
      return whole.demodulate(period, points);
    },
  };
}

const factoredOnce = memoize(factored);

/** For the `length` samples from `first` on, which may be negative. They are at most one period. */
export function createEdgeTransform(
  size: number,
  carriers: readonly number[],
  first: number,
  length: number,
): OfdmTransform {
  const whole = createOfdmTransform(size, carriers);
  const band = (carriers[carriers.length - 1] - carriers[0] + 1) / size;
  const rank = Math.min(length, carriers.length, band * length + EXTRA_RANK);
  const isCheaper = 4 * rank * (carriers.length + length) < PRODUCT_SPEED * whole.operations;
  return isCheaper ? factoredOnce(size, carriers, first, length) : padded(whole, size, first);
}
