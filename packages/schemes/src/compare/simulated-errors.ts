/** Where simulated error rates reach the target. They are expected, and counted only where noise must be drawn. */
import type { BerResult, ExpectedBerResult } from '@ncflow/sinks';
import { refuse } from '@ncflow/validation';
import { crossing } from '../crossing.js';
import { plain } from '../paper-schemes.js';
import { EMPTY, receiver, type Scheme, schemeSettings } from '../scheme-link.js';
import { type Bench, demodOf, planScheme, type Setup, simulateCases } from './setup.js';

/** In dB, or null for an error floor. `base` is what plain OFDM needs, by the same method and with the same luck. */
export interface Crossing {
  readonly needed: number | null;
  readonly base: number | null;
}

interface Curve {
  readonly scheme: Scheme;
  readonly isCounted: boolean;
  readonly levelsDb: readonly number[];
}

type Rates = Pick<ExpectedBerResult, 'ber' | 'intervals'>;

/** A first look, on this share of the symbols, shows which levels are too far from the target to matter. */
const FIRST_LOOK = 1 / 20;
/** So short a first look is over before threads would have started. */
const FEW_SYMBOLS = 500;
/** A curve whose intervals all lie this many times above the target has a floor. */
const CLEAR_FLOOR = 2;

const benchOf = (setup: Setup): Bench => ({
  trunk: { channel: setup.channel, noise: EMPTY, demod: demodOf(setup), ...receiver },
});

function mustBeCounted(scheme: Scheme, setup: Setup): boolean {
  const { nodes } = planScheme(scheme, benchOf(setup), setup);
  return nodes.some(({ id, stream }) => id === 'recover' && stream.noiseBarrier);
}

function casesOf({ scheme, isCounted, levelsDb: ebN0Db }: Curve, { registry }: Setup): Record<string, unknown>[] {
  const settings = schemeSettings(scheme, registry);
  if (isCounted) return ebN0Db.map((level) => ({ ...settings, noise: { type: 'awgn', ebN0Db: level } }));
  return [{ ...settings, demap: EMPTY, ber: { type: 'expected-ber-sink', ebN0Db } }];
}

/** Past what counting could confirm, peaks of distortion that were never drawn may decide the rate. */
function warnIfUnsure({ label }: Scheme, { intervals }: Rates, { targetBer, symbols, onWarning }: Setup): void {
  if (intervals.some(([low]) => low <= targetBer) && intervals.every(([, high]) => high > targetBer)) {
    const message = `${symbols} symbols cannot rule out an error floor above ${targetBer}, so its loss may be higher. Simulate more.`;
    onWarning({ file: label, message });
  }
}

async function ratesOf(label: string, curves: readonly Curve[], setup: Setup): Promise<Rates[]> {
  const cases = curves.map((curve) => (curve.levelsDb.length > 0 ? casesOf(curve, setup) : []));
  const results = await simulateCases<{ ber: BerResult | ExpectedBerResult }>(
    label,
    cases.flat(),
    benchOf(setup),
    setup,
  );
  return cases.map(({ length }) => {
    const own = results.splice(0, length).map(({ ber }) => ber);
    return {
      ber: own.flatMap(({ ber }) => ber),
      intervals: own.flatMap((result) => ('intervals' in result ? result.intervals : [result.interval])),
    };
  });
}

/** From the last level that is surely above the target, to the first that is surely under it. */
function narrowed(curve: Curve, { intervals }: Rates, target: number): Curve {
  if (intervals.every(([low]) => low > CLEAR_FLOOR * target)) return { ...curve, levelsDb: [] };
  const unsure = intervals.findIndex(([low]) => low <= target);
  const under = intervals.findIndex(([, high]) => high < target);
  const [from, to] = [unsure < 0 ? -1 : Math.max(0, unsure - 1), under < 0 ? undefined : under + 1];
  return { ...curve, levelsDb: curve.levelsDb.slice(from, to) };
}

/** If the first look misled, the levels on the side where the crossing turned out to lie. */
function levelsMissed({ levelsDb }: Curve, { levelsDb: tried }: Curve, { ber }: Rates, target: number): number[] {
  if (ber[0] <= target) return levelsDb.filter((level) => level < tried[0]);
  return ber.every((rate) => rate > target) ? levelsDb.filter((level) => level > Number(tried.at(-1))) : [];
}

/** As from every level on all the symbols: a level's rate does not depend on which others are simulated. */
async function crossingsOf(label: string, curves: readonly Curve[], setup: Setup): Promise<(number | null)[]> {
  const { targetBer } = setup;
  const symbols = Math.ceil(FIRST_LOOK * setup.symbols);
  const workers = symbols <= FEW_SYMBOLS ? 1 : setup.workers;
  const rough = await ratesOf(`${label}, a first look`, curves, { ...setup, symbols, workers });
  const near = curves.map((curve, i) => narrowed(curve, rough[i], targetBer));
  const rates = await ratesOf(label, near, setup);
  const beyond = curves.map((curve, i) => ({ ...curve, levelsDb: levelsMissed(curve, near[i], rates[i], targetBer) }));
  const mended = await ratesOf(label, beyond, setup);
  return curves.map((curve, i) => {
    const isBefore = beyond[i].levelsDb[0] < near[i].levelsDb[0];
    const join = <Value>(first: readonly Value[], more: readonly Value[]): Value[] =>
      isBefore ? [...more, ...first] : [...first, ...more];
    const levelsDb = join(near[i].levelsDb, beyond[i].levelsDb);
    const found = { ber: join(rates[i].ber, mended[i].ber), intervals: join(rates[i].intervals, mended[i].intervals) };
    if (setup.uncountable) warnIfUnsure(curve.scheme, found, setup);
    return crossing(levelsDb, found.ber, targetBer);
  });
}

export async function simulateCrossings(
  label: string,
  schemes: readonly Scheme[],
  levelsDb: readonly number[],
  setup: Setup,
): Promise<Crossing[]> {
  const asked = schemes.map((scheme) => ({ scheme, isCounted: mustBeCounted(scheme, setup), levelsDb }));
  const methods = [...new Set(asked.map(({ isCounted }) => isCounted))];
  if (setup.uncountable && methods.includes(true)) refuse(setup.uncountable, 'symbols');
  const bases = methods.map((isCounted) => ({ scheme: plain, isCounted, levelsDb }));
  const crossings = await crossingsOf(label, [...asked, ...bases], setup);
  return asked.map(({ isCounted }, i) => ({
    needed: crossings[i],
    base: crossings[asked.length + methods.indexOf(isCounted)],
  }));
}
