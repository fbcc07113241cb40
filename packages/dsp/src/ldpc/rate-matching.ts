import type { Graph } from './graph.js';

/** The j-th bit that is read from the codeword is its bit `buffer[j mod buffer.length]`, and is sent in `places[j]`. */
export interface RateMatching {
  readonly buffer: Int32Array;
  readonly places: Int32Array;
}

/** §5.4.2, for redundancy version 0. The first two columns and the fillers are not sent. */
export function matchRate(graph: Graph, k: number, n: number, bitsPerPoint: number): RateMatching {
  const { liftingSize: size, messageColumns, rows } = graph;
  const buffer = new Int32Array((messageColumns + rows.length) * size)
    .map((_, bit) => bit)
    .filter((bit) => bit >= 2 * size && (bit < k || bit >= messageColumns * size))
    .slice(0, n);
  const points = n / bitsPerPoint;
  return { buffer, places: new Int32Array(n).map((_, j) => (j % points) * bitsPerPoint + Math.floor(j / points)) };
}
