/** The level that a spectrum does not fall below, which in a capture is the receiver's noise. */
import { occupiedBand, type Spectrum, sum } from '@ncflow/sinks/internal';

const PARTS = 64;
/** Within 3 dB of the floor, half of the power or more is the floor's. */
export const NEAR_FLOOR = 2;

/**
 * The lowest density that an eighth of the span shares to within 1 dB, as a receiver's filter may take the edges lower
 * still. It must lie 10 dB under the top, or it could be the signal's own. If there is none, the lowest of all.
 */
export function floorOf({ density }: Spectrum): number {
  const size = Math.ceil(density.length / PARTS);
  const means = Array.from(
    { length: Math.floor(density.length / size) },
    (_, i) => sum(density.slice(i * size, (i + 1) * size)) / size,
  );
  means.sort((a, b) => a - b);
  const shared = Math.floor(means.length / 8);
  const first = means.findIndex((level, i) => means[i + shared] <= 1.26 * level);
  const isFloor = first === 0 || (first > 0 && 10 * means[first] < means[means.length - 1]);
  return isFloor ? means[first + (shared >> 1)] : means[0];
}

/** The occupied band of what stands clear of the floor. There is none if next to nothing does. */
export function bandOverFloor(spectrum: Spectrum, floor: number): ReturnType<typeof occupiedBand> | undefined {
  const density = spectrum.density.map((level) => (level > NEAR_FLOOR * floor ? level - floor : 0));
  return sum(density) > 0.02 * sum(spectrum.density) ? occupiedBand({ ...spectrum, density }) : undefined;
}

/** Whether the floor widens the occupied band by a tenth or more. */
export function isOccupiedByNoise(spectrum: Spectrum, floor: number): boolean {
  const clear = bandOverFloor(spectrum, floor);
  return clear !== undefined && occupiedBand(spectrum).bandwidthHz > 1.1 * clear.bandwidthHz;
}
