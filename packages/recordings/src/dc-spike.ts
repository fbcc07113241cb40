/** A zero-IF receiver adds a constant to its samples, which is no part of the signal. */
import { KAISER_BETA, ratioDb, type Spectrum, sum } from '@ncflow/sinks/internal';

export interface DcSpike {
  /** Its power over that of all the rest. */
  readonly levelDbc: number;
}

/** How far a spike stands over the bins beside it, at least. */
const OVER_NEIGHBOURS = 4;
/** With less beside it than this, the constant is the signal. */
const LEAST_REST = 1e-10;

/** How many bins to each side a window spreads a constant over. Hann's, like each sum of cosines, is exact. */
export function lobeBins({ window, beta = KAISER_BETA }: Readonly<Record<string, unknown>> = {}): number {
  if (window === 'kaiser') return Math.ceil(Math.hypot(1, Number(beta) / Math.PI));
  return String(window).startsWith('blackman') ? 3 : 1;
}

/** Bridges a spike in a Kaiser spectrum with the level beside it. `dcPower` is |the samples' mean|². */
export function findDcSpike(spectrum: Spectrum, dcPower: number): { spectrum: Spectrum; dcSpike?: DcSpike } {
  const { frequencyHz, density } = spectrum;
  const [dc, lobe] = [frequencyHz.indexOf(0), lobeBins({ window: 'kaiser' })];
  const beside = density.filter((_, i) => Math.abs(i - dc) > lobe && Math.abs(i - dc) <= 2 * lobe);
  const level = sum(beside) / beside.length;
  if (!(density[dc] > OVER_NEIGHBOURS * level)) return { spectrum };
  const bridged = density.map((value, i) => (Math.abs(i - dc) > lobe ? value : level));
  const [all, rest] = [density, bridged].map((values) => sum(values) * (frequencyHz[1] - frequencyHz[0]));
  // A narrow signal about 0 Hz stands out as well, but has no such mean.
  if (dcPower < (all - rest) / 2 || rest < LEAST_REST * all) return { spectrum };
  return { spectrum: { frequencyHz, density: bridged }, dcSpike: { levelDbc: ratioDb(dcPower, rest) } };
}

export const dcSpikeInWords = ({ levelDbc }: DcSpike): string =>
  `There is a spike at 0 Hz, of ${levelDbc.toFixed(1)} dBc, such as a receiver's DC offset makes. ` +
  'It is left out of the occupied band, the ACLR and the mask, but not of the PAPR.';
