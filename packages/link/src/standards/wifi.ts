/** IEEE 802.11-2016 §17.3.9.3 and §17.3.9.7.4. The OFDM of 802.11g has the same limits. */
import { beyondEdge, type Family, type Row } from './family.js';

/** From the channel's centre. */
const MASK: readonly Row[] = [
  [9, 11, 0, -20, 100],
  [11, 20, -20, -28, 100],
  [20, 30, -28, -40, 100],
  [30, undefined, -40, -40, 100],
];

const percent = (db: number): number => 100 * 10 ** (db / 20);

const wifi = (title: string): Family => ({
  title,
  channels: { 312.5: [20] },
  cpShares: () => [1 / 4],
  // Each modulation has two code rates. These are the limits of the faster: 9, 18, 36 and 54 Mbit/s.
  evmPercent: { bpsk: percent(-8), qpsk: percent(-13), '16qam': percent(-19), '64qam': percent(-25) },
  limits: () => ({
    mask: { unit: 'dBr', segments: beyondEdge(0, MASK) },
    windowShare: 0,
    unconfirmed: ['The method for EVM: one window, in the middle of the CP'],
  }),
});

export const wifis: Readonly<Record<string, Family>> = {
  '802.11a': wifi('IEEE 802.11a'),
  '802.11g': wifi('IEEE 802.11g, in its OFDM mode'),
};
