import type { Link } from '@ncflow/core';

export const POINTS_PER_SUBCARRIER = 4;

/**
 * How much leakage matters at each frequency, in FFT order. It is 0 within `guard` of a used subcarrier, and from
 * there grows from 1 as the fourth power of the distance from the band's centre. In a notch it is at least 1.
 */
export function leakageWeight(
  { fftSize, carriers }: Link,
  guard: number,
  notches: readonly (readonly number[])[],
): Float64Array {
  const size = POINTS_PER_SUBCARRIER * fftSize;
  const halfWidth = (carriers[carriers.length - 1] - carriers[0] + 1) / 2;
  const weight = new Float64Array(size);
  const at = (point: number): number => (point + size) % size;
  for (const [i, from] of carriers.entries()) {
    // The last gap runs round through the Nyquist frequency.
    const to = carriers[i + 1] ?? carriers[0] + fftSize;
    for (let point = from * POINTS_PER_SUBCARRIER; point < to * POINTS_PER_SUBCARRIER; point++) {
      const distance = Math.min(point / POINTS_PER_SUBCARRIER - from, to - point / POINTS_PER_SUBCARRIER);
      if (distance >= guard + 0.5) weight[at(point)] = ((distance + halfWidth) / (guard + halfWidth)) ** 4;
    }
  }
  for (const [first, last] of notches) {
    for (let point = first * POINTS_PER_SUBCARRIER; point <= last * POINTS_PER_SUBCARRIER; point++) {
      weight[at(point)] = Math.max(1, weight[at(point)]);
    }
  }
  return weight;
}
