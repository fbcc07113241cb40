import type { Graph } from './graph.js';

/** Log-likelihood ratios are whole numbers of eighths. */
export const STEPS = 8;
/** The most that the channel or a check may say of a bit, so that several checks can always outvote the channel. */
export const SUREST = 127;

/** ln(1 + e^−x), looked up by half of x, rounded up. Past the table it is 0. */
export const CORRECTION: Uint8Array = Uint8Array.from({ length: 16 }, (_, half) =>
  Math.round(STEPS * Math.log1p(Math.exp(-Math.max(0, 2 * half - 0.5) / STEPS))),
);

/** The checks that the kernel takes at once. */
export const LANES = 16;

/**
 * Where a layered decoder finds each bit's belief. A column is held twice over, in the order of the last row that
 * wrote it, so the next row reads it, shifted, as one plain run.
 */
export interface Schedule {
  readonly liftingSize: number;
  readonly degrees: Int32Array;
  /** Three places for each edge: to read in its turn, to write, and to read between iterations. */
  readonly edges: Int32Array;
  /** The length of the array of beliefs. */
  readonly length: number;
  /** The first of the two places, Z apart, of a bit of the codeword between iterations. */
  placeOf(bit: number): number;
}

export function scheduleOf({ liftingSize: size, messageColumns, rows }: Graph): Schedule {
  const stride = 2 * LANES * (Math.ceil(size / LANES) + 1);
  const resting: number[] = [];
  for (const { column, shift } of rows.flat()) resting[column] = shift;
  const place = (column: number, t: number, turns: number[]): number =>
    column * stride + ((t + size - turns[column]) % size);

  const current = [...resting];
  const edges = rows.flat().flatMap(({ column, shift }) => {
    const read = place(column, shift, current);
    current[column] = shift;
    return [read, column * stride, place(column, shift, resting)];
  });
  return {
    liftingSize: size,
    degrees: Int32Array.from(rows, (row) => row.length),
    edges: Int32Array.from(edges),
    length: (messageColumns + rows.length) * stride,
    placeOf: (bit) => place(Math.floor(bit / size), bit % size, resting),
  };
}
