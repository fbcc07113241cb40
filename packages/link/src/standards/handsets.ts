/** Handsets of power class 3: TS 38.101-1 §6.4.2 and §6.5.2 for NR, and TS 36.101 §6.5.2 and §6.6.2 for LTE. */
import { nrBlocks } from '../presets.js';
import { beyondEdge, CELLULAR_EVM, type Family, type Row, toHertz } from './family.js';
import type { Standard } from './format.js';
import { lteGrid, lteGridWidthHz, nrGrid } from './grids.js';
import { lteWindow, nrHandsetWindow } from './windows.js';

/** Where the limits of −10, −13 and −25 dBm in 1 MHz end, in MHz from the channel's edge. */
const narrowSteps: Readonly<Record<number, readonly number[]>> = { 1.4: [2.5, 2.5, 2.8], 3: [5, 5, 6], 5: [5, 6, 10] };

/** The whole filter stays within a step. One that is narrower than its filter is measured at its middle. */
function maskOf(megahertz: number, firstDbm: number, firstKilohertz: number): Standard['mask'] {
  const [near, middle, far] = narrowSteps[megahertz] ?? [5, megahertz, megahertz + 5];
  const steps = [
    [0, 1, firstDbm, firstKilohertz],
    [1, near, -10, 1000],
    [near, middle, -13, 1000],
    [middle, far, -25, 1000],
  ];
  const rows = steps
    .filter(([from, to]) => to > from)
    .map(([from, to, dbm, kilohertz]): Row => {
      const inset = Math.min(kilohertz / 1000, to - from) / 2;
      return [from + inset, to - inset, dbm, dbm, kilohertz];
    });
  return { unit: 'dBm', segments: beyondEdge(megahertz, rows) };
}

const aclrOf = (megahertz: number, bandwidthHz: number): Standard['aclr'] => ({
  bandwidthHz,
  neighbours: [{ offsetHz: toHertz(megahertz), bandwidthHz, minDb: 30, orDbm: -50 }],
});

/** TS 38.101-1 table 6.5.2.4.1-1: the grid of the least spacing, and one subcarrier more. */
function nrFilterHz(megahertz: number): number {
  const kilohertz = megahertz <= 50 ? 15 : 30;
  return (12 * (nrBlocks[kilohertz] as Record<number, number>)[megahertz] + 1) * 1000 * kilohertz;
}

const lteFirstDbm: Readonly<Record<number, number>> = { 1.4: -10, 3: -13, 5: -15, 10: -18, 15: -20, 20: -21 };

export const handsets: Readonly<Record<string, Family>> = {
  'nr-ue': {
    title: 'NR handset, power class 3',
    ...nrGrid(),
    evmPercent: CELLULAR_EVM,
    limits: ({ megahertz, ...rest }) => ({
      mask: megahertz < 50 ? maskOf(megahertz, -13, 10 * megahertz) : maskOf(megahertz, -24, 30),
      aclr: aclrOf(megahertz, nrFilterHz(megahertz)),
      windowShare: nrHandsetWindow({ megahertz, ...rest }),
      unconfirmed: rest.isExtended ? ["The EVM window in the extended CP, which is the base station's"] : [],
    }),
  },
  'lte-ue': {
    title: 'LTE handset, power class 3',
    ...lteGrid(),
    evmPercent: { bpsk: 17.5, ...CELLULAR_EVM },
    limits: (channel, { modulation }) => ({
      mask: maskOf(channel.megahertz, lteFirstDbm[channel.megahertz], 30),
      aclr: aclrOf(channel.megahertz, lteGridWidthHz(channel.megahertz)),
      windowShare: lteWindow(channel),
      unconfirmed: [
        "The place of the mask's filters, which is NR's",
        'The width of the ACLR filters',
        ...(modulation === 'bpsk' || modulation === '256qam' ? ['The EVM limit'] : []),
        ...(channel.isExtended && channel.megahertz === 15 ? ['The EVM window in the extended CP'] : []),
      ],
    }),
  },
};
