import type { Standard } from './standards/format.js';

export const bitsPerPoint = { bpsk: 1, qpsk: 2, '16qam': 4, '64qam': 6, '256qam': 8, '1024qam': 10 } as const;
/** The name of a constellation. */
export type Modulation = keyof typeof bitsPerPoint;

export interface LinkFields {
  /** M */
  readonly fftSize: number;
  /** In samples: one length, or a pattern that repeats. */
  readonly cpLength: number | readonly number[];
  /** Inclusive ranges [first, last], with 0 at DC. */
  readonly subcarriers: readonly (readonly number[])[];
  readonly spacingHz: number;
  readonly modulation: Modulation;
  /** How far apart adjacent channels lie. */
  readonly channelSpacingHz?: number;
  /** The width, about DC, over which a channel's power is measured. */
  readonly measurementBandwidthHz?: number;
  /** Every nth subcarrier of each band and its last, or a list of subcarriers. */
  readonly pilots?: number | readonly number[];
  /** The limits to meet: a standard's name, or limits of your own. */
  readonly standard?: string | Standard;
  /** The mean power at the antenna, for limits in dBm. */
  readonly powerDbm?: number;
}
