/**
 * out[b] += Σ_a x[a] exp(±2πj ab / size) / √size, between few places a and few places b. About their centres, the sum
 * parts into a cosine transform of the even part and a sine transform of the odd. Both are real and half as long, and
 * a short time and a narrow band leave them a low rank, so each is a product of two thin matrices to within rounding.
 */
import { memoize } from '../memoize.js';
import type { Workspace } from './workspace.js';

/** What may be left of any column, against the unit length of a whole transform's. */
const RESIDUE = 1e-13;
/** About how many directions more than its share of the time-bandwidth product it takes each part to get there. */
const EXTRA_RANK = 8;

const centreOf = (places: readonly number[]): number => (places[0] + places[places.length - 1]) / 2;
const distancesOf = (places: readonly number[]): number[] => [
  ...new Set(places.map((place) => Math.abs(place - centreOf(places)))),
];

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gram–Schmidt, always on the column of which most is left. */
function basisOf(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  const left = columns.map((column) => column.slice());
  function takeOut(direction: Float64Array, column: Float64Array): void {
    const share = dot(direction, column);
    for (let i = 0; i < column.length; i++) column[i] -= share * direction[i];
  }
  while (left.length > 0) {
    const energies = left.map((column) => dot(column, column));
    const [largest] = left.splice(energies.indexOf(Math.max(...energies)), 1);
    // Once is not enough for a column of which little is left.
    for (const direction of basis) takeOut(direction, largest);
    const norm = Math.sqrt(dot(largest, largest));
    if (norm < RESIDUE) break;
    basis.push(largest.map((value) => value / norm));
    for (const column of left) takeOut(basis[basis.length - 1], column);
  }
  return basis;
}

const inFours = (count: number): number => 4 * Math.ceil(count / 4);

/** Both parts' matrices as `mixPairs` reads them. What is missing is 0. */
function inStrips(
  rows: number,
  columns: number,
  at: (part: number, row: number, column: number) => number | undefined,
): Float64Array {
  const valueAt = (i: number): number | undefined =>
    at(i & 1, 4 * Math.floor(i / 8 / columns) + ((i >> 1) & 3), (i >> 3) % columns);
  return Float64Array.from({ length: 2 * inFours(rows) * columns }, (_, i) => valueAt(i) ?? 0);
}

function placeTable(places: readonly number[], angleOf: (place: number) => number, sign: number): Float64Array {
  const [centre, distances] = [centreOf(places), distancesOf(places)];
  const table = new Float64Array(4 * places.length);
  const words = new Uint32Array(table.buffer);
  for (const [i, place] of places.entries()) {
    table.set([Math.cos(angleOf(place)), Math.sin(angleOf(place)), sign * Math.sign(place - centre)], 4 * i);
    words[8 * i + 6] = distances.indexOf(Math.abs(place - centre));
  }
  return table;
}

interface Design {
  /** Of pairs: on the way in, in the middle, and on the way out. */
  readonly counts: readonly number[];
  readonly tables: readonly Float64Array[];
}

const design = memoize((size: number, from: readonly number[], to: readonly number[], sign: number): Design => {
  const angle = (product: number): number => (2 * Math.PI * (product % size)) / size;
  const [near, far] = [distancesOf(from), distancesOf(to)];
  const parts = [Math.cos, Math.sin].map((wave) => {
    const columns = near.map((a) => Float64Array.from(far, (b) => wave(angle(a * b)) / Math.sqrt(size)));
    const basis = basisOf(columns);
    return { basis, mixes: basis.map((direction) => columns.map((column) => dot(direction, column))) };
  });
  const rank = Math.max(1, ...parts.map(({ basis }) => basis.length));
  return {
    counts: [near.length, rank, far.length],
    // With a = c + α and b = d + β about the centres, ab = ad + βc + αβ.
    tables: [
      placeTable(from, (a) => sign * angle(a * centreOf(to)), 1),
      inStrips(rank, near.length, (part, row, column) => parts[part].mixes[row]?.[column]),
      inStrips(far.length, rank, (part, row, column) => parts[part].basis[column]?.[row]),
      placeTable(to, (b) => sign * angle((b - centreOf(to)) * centreOf(from)), sign),
    ],
  };
});

/** About how many real multiplications it takes, in either direction. */
export function foldedOperations(size: number, from: readonly number[], to: readonly number[]): number {
  const [near, far] = [distancesOf(from), distancesOf(to)];
  const rank = Math.min(near.length, far.length, (2 * near[0] * far[0]) / size + EXTRA_RANK);
  return 4 * rank * (near.length + far.length) + 6 * (from.length + to.length);
}

/** Both lists of places ascend. */
export function foldedTransform(
  space: Workspace,
  size: number,
  from: readonly number[],
  to: readonly number[],
  sign: number,
): (values: Float64Array, out: Float64Array) => Float64Array {
  const { counts, tables } = design(size, from, to, sign);
  const [near, rank, far] = counts;
  const [nearBytes, rankBytes, farBytes] = counts.map((count) => 32 * inFours(count));
  return (values, out) => {
    const { fold, mixPairs, unfold } = space.begin();
    const [folding, inward] = [space.table(tables[0]), space.table(tables[1])];
    const [outward, unfolding] = [space.table(tables[2]), space.table(tables[3])];
    const [pairs, mixes, wide] = [space.reserve(nearBytes), space.reserve(rankBytes), space.reserve(farBytes)];
    const [input, sum] = [space.input(values), space.update(out)];
    space.clear(pairs, nearBytes);
    fold(input, 8 * values.length, folding, pairs);
    mixPairs(inward, pairs, near, mixes, rank);
    mixPairs(outward, mixes, rank, wide, far);
    unfold(wide, unfolding, sum, 8 * out.length);
    return space.take(sum, out);
  };
}
