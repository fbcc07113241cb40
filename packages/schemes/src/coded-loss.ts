/** What each scheme costs after error correction: the Eb/N0 at which one code block in ten, and in a hundred, fails. */
import type { Link, Stream } from '@ncflow/core';
import type { FlowgraphSource } from '@ncflow/flowgraph';
import type { Table } from '@ncflow/report';
import { runSweep, type SweepOptions } from '@ncflow/sweep';
import { refuse } from '@ncflow/validation';
import { crossing } from './crossing.js';

export type Code = Pick<NonNullable<Stream['code']>, 'k' | 'n'>;

/** In dB, at block error rates of 10% and 1%. Null for an error floor. */
export interface AtBlers {
  readonly at10PercentDb: number | null;
  readonly at1PercentDb: number | null;
}

const [USUAL_LENGTH, MOST_MESSAGE_BITS] = [1024, 3840];

/** A code block of about a thousand bits that fills whole symbols, or as much of one as both base graphs can carry. */
export function codeFor({ bitsPerSymbol, bitsPerPoint }: Link, rate: number): Code {
  if (!(rate >= 0.2 && rate <= 0.92)) refuse(`expected a code rate from 0.2 to 0.92, not ${rate}.`, 'codeRate');
  const most = bitsPerPoint * Math.floor(MOST_MESSAGE_BITS / rate / bitsPerPoint);
  const n = Math.min(most, bitsPerSymbol * Math.max(1, Math.round(USUAL_LENGTH / bitsPerSymbol)));
  return { k: Math.round(rate * n), n };
}

const TARGETS = [0.1, 0.01];
const [LOWEST_DB, HIGHEST_DB] = [-4, 44];
/** Two quick rounds narrow each curve's range, and the last measures it. Each has so many blocks a point. */
export const BLOCKS_BY_ROUND = [100, 200, 2000];
const STEPS = 8;

type Cases = NonNullable<SweepOptions['cases']>;
type Range = readonly [low: number, high: number];

const levelsIn = ([low, high]: Range): number[] =>
  Array.from({ length: STEPS + 1 }, (_, i) => low + (i * (high - low)) / STEPS);

/** From the last level that is well above the first target, to the first with no errors. Luck may lie a step further. */
function narrowed(levels: readonly number[], blers: readonly number[]): Range {
  const clean = blers.indexOf(0);
  const high = clean < 0 ? STEPS : Math.min(STEPS, clean + 1);
  const low = blers.findLastIndex((bler, i) => i < high && bler > 2 * TARGETS[0]);
  return [levels[Math.max(0, low)], levels[high]];
}

/** The flowgraph has the code in it, its noise under the id `noise`, and a ber-sink under `ber`. */
export async function neededEbN0(
  flowgraph: FlowgraphSource,
  schemes: readonly Cases[string][],
  symbolsPerBlock: number,
  options: Pick<SweepOptions, 'set' | 'workers' | 'onProgress' | 'onWarning'>,
): Promise<AtBlers[]> {
  let ranges = schemes.map((): Range => [LOWEST_DB, HIGHEST_DB]);
  let needed: AtBlers[] = [];
  for (const blocks of BLOCKS_BY_ROUND) {
    const levels = ranges.map(levelsIn);
    const cases = schemes.flatMap((settings, i) => levels[i].map((level) => ({ ...settings, 'noise.ebN0Db': level })));
    const maxSymbols = Math.ceil(blocks * symbolsPerBlock);
    const { points } = await runSweep<{ ber: { bler: number } }>(flowgraph, {
      ...options,
      cases: Object.fromEntries(cases.entries()),
      maxSymbols,
    });
    const blers = schemes.map((_, i) =>
      points.slice(i * (STEPS + 1), (i + 1) * (STEPS + 1)).map(({ results }) => results.ber.bler),
    );
    ranges = schemes.map((_, i) => narrowed(levels[i], blers[i]));
    needed = schemes.map((_, i) => {
      const [at10PercentDb, at1PercentDb] = TARGETS.map((target) => crossing(levels[i], blers[i], target));
      return { at10PercentDb, at1PercentDb };
    });
  }
  return needed;
}

export function lossOver(plain: AtBlers, scheme: AtBlers): AtBlers {
  const less = (key: keyof AtBlers): number | null =>
    scheme[key] === null || plain[key] === null ? null : scheme[key] - plain[key];
  return { at10PercentDb: less('at10PercentDb'), at1PercentDb: less('at1PercentDb') };
}

export function codedLossTable(
  { k, n }: Code,
  plain: AtBlers,
  losses: readonly (readonly [string, AtBlers])[],
): { name: string; heading: string; table: Table; text: string } {
  const cells = (at: AtBlers): (string | number)[] =>
    [at.at10PercentDb, at.at1PercentDb].map((db) => (db === null ? 'floor' : Number(db.toFixed(1)) + 0));
  return {
    name: 'coded',
    heading: 'After error correction',
    table: {
      columns: ['Scheme', 'Loss dB at BLER 10%', 'at 1%'],
      rows: losses.map(([label, loss]) => [label, ...cells(loss)]),
    },
    text: [
      `NR's LDPC code carries ${k} bits in ${n}. BLER is the share of its blocks that fail, of ${BLOCKS_BY_ROUND.at(-1)} at each Eb/N0.`,
      `Loss is the Eb/N0 over plain OFDM's, which is ${cells(plain).join(' and ')} dB. "floor" is never, up to ${HIGHEST_DB} dB, for the scheme or for plain OFDM.`,
    ].join('\n'),
  };
}
