import { CORE_ROWS, type Edge, type Graph } from './graph.js';

/** §5.3.2: gives a function that fills in the parity of a codeword whose message is in place, so that H·c = 0. */
export function createParity({ liftingSize: size, messageColumns, rows }: Graph): (codeword: Uint8Array) => void {
  // In the sum of the core rows all parity cancels, but for one of the three blocks of its first column.
  const core = rows.slice(0, CORE_ROWS).flat();
  const survivor = core.reduce((odd, { column, shift }) => (column === messageColumns ? odd ^ shift : odd), 0);
  const first = core
    .filter(({ column }) => column < messageColumns)
    .map(({ column, shift }) => ({ column, shift: (shift + size - survivor) % size }));
  // Every other row then has one unknown column, which is its last and has no shift.
  const sums: Edge[][] = [first, ...rows.filter((_, row) => row !== CORE_ROWS - 1).map((edges) => edges.slice(0, -1))];

  // With each column held twice over, a shifted one is a plain run of bytes, which are added four at a time.
  const stride = 2 * size + 4;
  const doubled = new Uint8Array((messageColumns + rows.length) * stride);
  const view = new DataView(doubled.buffer);
  const starts = sums.map((edges) => Int32Array.from(edges, ({ column, shift }) => column * stride + shift));

  return (codeword) => {
    for (let column = 0; column < messageColumns + rows.length; column++) {
      const at = column * stride;
      if (column < messageColumns) doubled.set(codeword.subarray(column * size, (column + 1) * size), at);
      else {
        const terms = starts[column - messageColumns];
        for (let t = 0; t < size; t += 4) {
          let sum = 0;
          for (let i = 0; i < terms.length; i++) sum ^= view.getInt32(terms[i] + t, true);
          view.setInt32(at + t, sum, true);
        }
        codeword.set(doubled.subarray(at, at + size), column * size);
      }
      doubled.copyWithin(at + size, at, at + size);
    }
  };
}
