import type { Constellation } from '../interfaces.js';
import type { Workspace } from './workspace.js';

/** A square QAM by look-up, in tables that the portable one fills. */
export function tabulatedQam(
  space: Workspace,
  portable: Constellation,
  bitsPerPoint: number,
  rms: number,
): Constellation {
  const [count, levels] = [2 ** bitsPerPoint, 2 ** (bitsPerPoint / 2)];
  const labels = new Uint8Array(count * bitsPerPoint).map((_, i) => ((i / bitsPerPoint) >> (i % bitsPerPoint)) & 1);
  const pointTable = portable.map(labels, new Float64Array(2 * count));
  const bitTable = new Uint8Array(32 * levels);
  for (let level = 0; level < levels; level++) {
    const point = new Float64Array(2).fill((2 * level + 1 - levels) / rms);
    for (const [i, bit] of portable.demap(point, new Uint8Array(bitsPerPoint)).entries()) {
      bitTable[32 * level + 16 * (i % 2) + i] = bit;
    }
  }
  return {
    map(bits, points) {
      const { map } = space.begin();
      const table = space.table(pointTable);
      const out = space.output(points);
      map(space.input(bits), bitsPerPoint, table, out, 8 * points.length);
      return space.take(out, points);
    },
    demap(points, bits) {
      const { demap } = space.begin();
      const table = space.table(bitTable);
      const out = space.reserve(bits.length);
      demap(space.input(points), 8 * points.length, rms, table, out, bitsPerPoint);
      return space.take(out, bits);
    },
  };
}
