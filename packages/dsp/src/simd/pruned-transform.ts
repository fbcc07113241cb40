import type { OfdmTransform } from '../interfaces.js';
import { fftPlan } from './fft-plan.js';
import type { Workspace } from './workspace.js';

const modulo = (k: number, size: number): number => ((k % size) + size) % size;

/** The fewest rows in which each carrier has one to itself. */
function fewestRows(size: number, carriers: readonly number[]): number {
  const fits = (rows: number): boolean =>
    Number.isInteger(rows) &&
    rows >= carriers.length &&
    new Set(carriers.map((k) => modulo(k, rows))).size === carriers.length;
  let rows = size;
  for (const factor of [3, 2]) while (fits(rows / factor)) rows /= factor;
  return rows;
}

/** The real multiplications of `prunedTransform`, in either direction. */
export function prunedOperations(size: number, carriers: readonly number[]): number {
  const rows = fewestRows(size, carriers);
  return (size / rows) * (fftPlan(rows).operations + 4 * carriers.length);
}

/**
 * A DFT that skips the work for unused frequencies. With the samples in R rows of C, so that m = Cp + q,
 * X[k] = Σ_q exp(−2πj kq / size) · FFT_R(column q)[k mod R]. The other direction is the adjoint of that.
 */
export function prunedTransform(
  space: Workspace,
  size: number,
  carriers: readonly number[],
  scale: number,
): Omit<OfdmTransform, 'operations'> {
  const rows = fewestRows(size, carriers);
  const columns = size / rows;
  const [width, bytes, count] = [16 * columns, 16 * size, carriers.length];
  const { twiddles, places } = fftPlan(rows);
  // Going down the grid in order lets the processor fetch it ahead.
  const byRow = carriers.map((k, i) => [places[modulo(k, rows)], i]).sort(([a], [b]) => a - b);
  const carrierPlaces = Int32Array.from(byRow.flat());
  const weights = new Float64Array(2 * count * columns);
  for (let n = 0, at = 0; n < count; n++) {
    const k = carriers[byRow[n][1]];
    for (let q = 0; q < columns; q++) {
      const angle = (2 * Math.PI * k * q) / size;
      weights[at++] = scale * Math.cos(angle);
      weights[at++] = scale * Math.sin(angle);
    }
  }
  return {
    modulate(points, samples) {
      const { scatter, adjointFft } = space.begin();
      const [twiddlesAt, placesAt, weightsAt] = [
        space.table(twiddles),
        space.table(carrierPlaces),
        space.table(weights),
      ];
      // The points are copied, so they may lie in the samples.
      const [pointsAt, grid] = [space.put(points), space.output(samples, bytes)];
      if (count < rows) space.clear(grid, bytes);
      scatter(grid, placesAt, width, weightsAt, pointsAt, count);
      adjointFft(grid, grid + bytes, rows, width, twiddlesAt);
      return space.take(grid, samples, 2 * size);
    },
    demodulate(samples, points) {
      const { fft, gather } = space.begin();
      const [twiddlesAt, placesAt, weightsAt] = [
        space.table(twiddles),
        space.table(carrierPlaces),
        space.table(weights),
      ];
      const grid = space.put(samples);
      const out = space.output(points, 16 * count);
      fft(grid, grid + bytes, rows, width, twiddlesAt);
      gather(grid, placesAt, width, weightsAt, out, count);
      return space.take(out, points, 2 * count);
    },
  };
}
