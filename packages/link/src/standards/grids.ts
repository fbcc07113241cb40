/** The channels that NR and LTE have, for base stations and handsets alike. */
import { lteChannels, nrBlocks } from '../presets.js';
import { EXTENDED_CP, type Family, NORMAL_CP } from './family.js';

type Grid = Pick<Family, 'channels' | 'cpShares'>;

export const nrGrid = (leastMegahertz: number = 0): Grid => ({
  channels: Object.fromEntries(
    Object.entries(nrBlocks).map(([kilohertz, blocks]) => [
      kilohertz,
      Object.keys(blocks)
        .map(Number)
        .filter((megahertz) => megahertz >= leastMegahertz),
    ]),
  ),
  cpShares: (kilohertz) => (kilohertz === 60 ? [NORMAL_CP, EXTENDED_CP] : [NORMAL_CP]),
});

export const lteGrid = (leastMegahertz: number = 0): Grid => ({
  channels: { 15: lteChannels.map(({ megahertz }) => megahertz).filter((megahertz) => megahertz >= leastMegahertz) },
  cpShares: () => [NORMAL_CP, EXTENDED_CP],
});

export const lteGridWidthHz = (width: number): number =>
  180e3 * (lteChannels.find(({ megahertz }) => megahertz === width)?.blocks ?? 0);
