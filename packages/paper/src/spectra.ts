/** Spectra on the paper's link, with offsets counted in subcarriers from the centre of the band. */

import type { Chain, Scheme } from '@ncflow/schemes/internal';
import { fullLength, lowInterference, plain, precoder } from '@ncflow/schemes/internal';
import type { PsdResult } from '@ncflow/sinks';
import { LINK, type Setup, simulate } from './setup.js';

export type Spectra = (scheme: Scheme) => PsdResult;

/** Welch's method as in §5. */
export const toPsd: Chain = { psd: { type: 'psd-sink', segment: 2048, overlap: 512, window: 'hann' } };

const CENTRE_HZ = -LINK.spacingHz / 2;

/** The mean density between two offsets, on both sides, in dBr. */
export function levelDb({ frequencyHz, densityDb, referenceDb }: PsdResult, from: number, to: number): number {
  const levels = densityDb.filter((_, i) => {
    const offset = Math.abs(frequencyHz[i] - CENTRE_HZ) / LINK.spacingHz;
    return offset >= from && offset < to;
  });
  return 10 * Math.log10(levels.reduce((sum, level) => sum + 10 ** (level / 10), 0) / levels.length) - referenceDb;
}

/** ACLR: in a band of 3.84 MHz, 5 MHz away. */
export const suppressionDb = (psd: PsdResult): number => -levelDb(psd, 205, 461);

export const schemesOfOrder = (order: number, lengths: readonly number[]): Scheme[] => [
  plain,
  precoder(order),
  fullLength(order),
  ...lengths.map((length) => lowInterference(order, length)),
];

export async function simulateSpectra(others: readonly Scheme[], setup: Setup): Promise<Spectra> {
  const { spectrumOrders, lengths, symbols } = setup.budget;
  const schemes = [...spectrumOrders.flatMap((order) => schemesOfOrder(order, lengths)), ...others];
  const resultsOf = await simulate<{ psd: PsdResult }>(
    '1/3 Spectra',
    schemes,
    toPsd,
    { maxSymbols: symbols.psd },
    setup,
  );
  return (scheme) => resultsOf(scheme)[0].psd;
}
