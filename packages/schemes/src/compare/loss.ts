/** How much more Eb/N0 a scheme needs than plain OFDM, to reach the target BER. */
import { awgnBer } from '@ncflow/analysis';
import { refuse } from '@ncflow/validation';
import { crossing } from '../crossing.js';
import { plain } from '../paper-schemes.js';
import type { Scheme } from '../scheme-link.js';
import type { Setup } from './setup.js';
import { simulateCrossings } from './simulated-errors.js';
import { analyze } from './waveform.js';

export interface Loss {
  /** Null for an error floor: the target is not reached within `MAX_LOSS_DB`. */
  readonly db: number | null;
  readonly method: 'exact' | 'simulated';
}

export const MAX_LOSS_DB = 30;
/** Around what plain OFDM needs: close together where losses are worth telling apart. */
const OFFSETS_DB = [-20, -6, -2, -0.5, 0, 0.5, 1, 2, 3, 4.5, 6, 9, 14, MAX_LOSS_DB];
/** In which to look for what plain OFDM needs. */
const SEARCH_DB = Array.from({ length: 31 }, (_, i) => 5 * i - 20);
const REFINE_DB = [-5, -3, -2, -1, 0, 1, 2, 3, 5];
/** A plain receiver will do if the scheme's own distortion costs it less than this. */
export const TOLERABLE_LOSS_DB = 0.5;

const refuseFloor = ({ targetBer }: Setup): never =>
  refuse(
    `plain OFDM itself never reaches a BER of ${targetBer} in this channel. Raise the target, or lengthen the CP.`,
    'targetBer',
  );

/** The values of Eb/N0 at which to take every scheme's error rate. */
export async function levelsToTry(setup: Setup): Promise<number[]> {
  async function neededAmong(levelsDb: readonly number[]): Promise<number> {
    const exact = crossing(levelsDb, analyze(plain, [], levelsDb, setup).bers, setup.targetBer);
    const [{ needed }] = Number.isNaN(exact)
      ? await simulateCrossings('Plain OFDM', [plain], levelsDb, setup)
      : [{ needed: exact }];
    return needed ?? refuseFloor(setup);
  }
  const roughly = await neededAmong(SEARCH_DB);
  const centre = await neededAmong(REFINE_DB.map((offset) => roughly + offset));
  return OFFSETS_DB.map((offset) => centre + offset);
}

/**
 * `exactBers` has a curve for each of the first schemes, which start with plain OFDM. A loss is the difference of two
 * closed forms or of two like curves from one sweep, never one of each, so that the sweep's luck cancels.
 */
export async function measureLosses(
  schemes: readonly Scheme[],
  exactBers: readonly (readonly number[])[],
  levelsDb: readonly number[],
  setup: Setup,
): Promise<{ plainEbN0Db: number; losses: Map<Scheme, Loss> }> {
  const exact = exactBers.map((bers) => crossing(levelsDb, bers, setup.targetBer));
  const isExact = (i: number): boolean => Number.isFinite(exact[0]) && Number.isFinite(exact[i]);
  const rest = schemes.filter((_, i) => !isExact(i));
  const simulated = await simulateCrossings('2/3 Bit errors', rest, levelsDb, setup, levelsDb[OFFSETS_DB.indexOf(0)]);
  const lossOf = (scheme: Scheme, i: number): Loss => {
    const { needed, base } = isExact(i) ? { needed: exact[i], base: exact[0] } : simulated[rest.indexOf(scheme)];
    const db = needed === null ? null : needed - (base ?? refuseFloor(setup));
    return { db, method: isExact(i) ? 'exact' : 'simulated' };
  };
  return {
    plainEbN0Db: (isExact(0) ? exact[0] : simulated[0].needed) ?? refuseFloor(setup),
    losses: new Map(schemes.map((scheme, i) => [scheme, lossOf(scheme, i)])),
  };
}

/** Whether distortion at this EVM, taken as noise and with no channel to blame, costs more than is tolerable. */
export function overwhelmsPlainReceiver(evmPercent: number, { link, targetBer }: Setup): boolean {
  // With a loss of l, 1/SNR + EVM² is unchanged when EVM² = (1 − 1/l) / SNR.
  const snr = (1 - 10 ** (-TOLERABLE_LOSS_DB / 10)) / (evmPercent / 100) ** 2;
  return awgnBer(link.bitsPerPoint, snr) > targetBer;
}
