import { BASE_GRAPH_1, BASE_GRAPH_2 } from './tables.js';

export type BaseGraph = 1 | 2;

/** Check t of a row includes bit (t + shift) mod Z of the column. */
export interface Edge {
  readonly column: number;
  readonly shift: number;
}

/** A parity-check matrix of Z × Z blocks. Its columns are the message's, and then one of parity for each row. */
export interface Graph {
  /** Z */
  readonly liftingSize: number;
  readonly messageColumns: number;
  readonly rows: readonly (readonly Edge[])[];
}

/** The rows that every code needs. Each later row adds a column of parity that no other row has. */
export const CORE_ROWS = 4;

/** Table 5.3.2-1: set i holds SET_BASES[i]·2^j, up to 384. */
const SET_BASES = [2, 3, 5, 7, 9, 11, 13, 15];
const setOf = (size: number): number => SET_BASES.findIndex((base) => size % base === 0 && isPowerOfTwo(size / base));
const isPowerOfTwo = (value: number): boolean => (value & (value - 1)) === 0;

/** §7.2.2 */
export const chooseBaseGraph = (k: number, n: number): BaseGraph =>
  k <= 292 || (k <= 3824 && k / n <= 0.67) || k / n <= 0.25 ? 2 : 1;

/** §5.2.2: the smallest size at which k bits fit the columns that they may use. */
export function chooseLiftingSize(baseGraph: BaseGraph, k: number): number {
  const columns = baseGraph === 1 ? 22 : k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6;
  let size = Math.ceil(k / columns);
  while (setOf(size) < 0) size++;
  return size;
}

export function liftGraph(baseGraph: BaseGraph, liftingSize: number): Graph {
  const set = setOf(liftingSize);
  const rows = (baseGraph === 1 ? BASE_GRAPH_1 : BASE_GRAPH_2).split('\n').map((line) =>
    line.split(', ').map((entry) => {
      const [column, ...shifts] = entry.split(' ').map(Number);
      return { column, shift: shifts[set] % liftingSize };
    }),
  );
  return { liftingSize, messageColumns: baseGraph === 1 ? 22 : 10, rows };
}
