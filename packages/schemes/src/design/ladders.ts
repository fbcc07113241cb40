import type { Link } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';

/** Settings of one scheme, each costing more than the last and leaking less. */
export type Ladder = readonly BlockEntry[];

const upTo = (last: number, first: number = 0): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);
const sharesOf = (whole: number, shares: readonly number[]): number[] => [
  ...new Set(shares.map((share) => Math.ceil(share * whole))),
];

/** What the search tries, roughly from the cheapest scheme on. A mask may bite close to the band, so it adds narrow guards. */
export function laddersFor({ cpPattern, carriers, fftSize }: Link, hasMask: boolean): Ladder[] {
  const cp = Math.min(...cpPattern) || Math.ceil(fftSize / 16);
  const lengths = sharesOf(cp, [0.5, 0.75, 1]);
  const width = carriers[carriers.length - 1] - carriers[0] + 1;
  const guards = [{}, ...sharesOf(width, hasMask ? [1 / 8, 1 / 16] : []).map((guard) => ({ guard }))];
  const fades = sharesOf(
    cp,
    upTo(16, 1).map((step) => step / 16),
  );
  return [
    [{ type: 'bypass' }],
    ...['hann', 'blackman'].map((window) => fades.map((length) => ({ type: 'wola', length, window }))),
    ...guards.flatMap((guard) =>
      lengths.map((length) => upTo(14, 1).map((rank) => ({ type: 'optimal-smoother', length, ...guard, rank }))),
    ),
    ...[lengths[0], cp].map((length) => upTo(8).map((order) => ({ type: 'td-smoother', order, length }))),
    upTo(6).map((order) => ({ type: 'nc-precoder', order })),
    upTo(6).map((order) => ({ type: 'memoryless-precoder', order })),
    upTo(8, 1).map((count) => ({ type: 'null-precoder', count })),
    [1, 2, 4, 8, 16].map((count) => ({ type: 'cancellation-carriers', count })),
    ...[{}, { guard: Math.ceil(width / 8) }].map((guard) =>
      sharesOf(fftSize, [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4]).map((half) => ({
        type: 'filtered-ofdm',
        taps: 2 * half + 1,
        ...guard,
      })),
    ),
  ];
}
