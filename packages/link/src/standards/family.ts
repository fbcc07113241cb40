/** What the tables of built-in standards have in common. */

import type { Modulation } from '../fields.js';
import type { Link } from '../link.js';
import type { Segment, Standard } from './format.js';

/** What of a link picks a table's row. */
export interface Channel {
  readonly megahertz: number;
  readonly kilohertz: number;
  readonly isExtended: boolean;
}

/** A standard, for each channel that it has. */
export interface Family {
  readonly title: string;
  /** Its channels' widths in MHz, by the subcarrier spacing in kHz. */
  readonly channels: Readonly<Record<number, readonly number[]>>;
  /** The shortest CP over the FFT's size: the normal one, and any other. */
  readonly cpShares: (kilohertz: number) => readonly number[];
  readonly evmPercent: Partial<Record<Modulation, number>>;
  limits(channel: Channel, link: Link): Pick<Standard, 'mask' | 'aclr' | 'unconfirmed'> & { windowShare: number };
}

/** MHz from the channel's edge, the limit at each end, and the filter's width in kHz. With no end it holds outwards. */
export type Row = readonly [from: number, to: number | undefined, first: number, last: number, kilohertz: number];

export const toHertz = (megahertz: number): number => Math.round(megahertz * 1e6);

/** For rows that give the place of the filter's centre. */
export const beyondEdge = (megahertz: number, rows: readonly Row[]): Segment[] =>
  rows.map(([from, to, fromDb, toDb, kilohertz]) => ({
    fromHz: toHertz(megahertz / 2 + from),
    toHz: to && toHertz(megahertz / 2 + to),
    fromDb,
    toDb,
    bandwidthHz: Math.round(1000 * kilohertz),
  }));

export const NORMAL_CP = 144 / 2048;
export const EXTENDED_CP = 1 / 4;
export const CELLULAR_EVM = { qpsk: 17.5, '16qam': 12.5, '64qam': 8, '256qam': 3.5 } as const;
