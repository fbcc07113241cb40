/** What the two slips in the paper's smoother cost. Every figure uses the corrected one. */
import { printedSmoothPowerDb } from '@ncflow/analysis';
import type { Scheme } from '@ncflow/schemes/internal';
import { lowInterference } from '@ncflow/schemes/internal';
import type { Findings } from './claim.js';
import { type Budget, LENGTH, LINK, type Setup } from './setup.js';
import { type Spectra, suppressionDb } from './spectra.js';

const highestOrder = ({ spectrumOrders }: Budget): number => Math.max(...spectrumOrders);
const shortLengths = ({ lengths }: Budget): number[] => lengths.filter((length) => length <= LENGTH);

export const withPaperMatrix = (budget: Budget): Scheme[] =>
  shortLengths(budget).map((length) => lowInterference(highestOrder(budget), length, true));

export function asPrinted(spectra: Spectra, { budget }: Setup): Findings {
  const order = highestOrder(budget);
  const aclr = (length: number, paperMatrix: boolean): number =>
    suppressionDb(spectra(lowInterference(order, length, paperMatrix)));
  return {
    sections: [],
    claims: [
      {
        source: '§3',
        statement: 'The basis signals (12), as printed, give a small smooth signal',
        measure: `Its strongest sample over the data's mean power at L = ${LENGTH}, where the jump itself has 3 dB`,
        unit: 'dB',
        atMost: 6,
        evidence: [1, 2, 3].map((N) => ({ label: `N = ${N}`, value: printedSmoothPowerDb(LINK, N, LENGTH) })),
      },
      {
        source: '§3',
        statement: 'The symmetric matrix of (13) makes the signal N-continuous',
        measure: `ACLR short of the N-continuous signal's at N = ${order}, with (12) corrected`,
        unit: 'dB',
        atMost: 0.1,
        evidence: shortLengths(budget).map((L) => ({ label: `L = ${L}`, value: aclr(L, false) - aclr(L, true) })),
      },
    ],
  };
}
