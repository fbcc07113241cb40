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

/** A curve's error rates at the levels that were tried. */
type Found = Pick<ExpectedBerResult, 'ber' | 'intervals'> & { readonly tried: readonly number[] };

/** A first look, on this share of the symbols, shows which levels are too far from the target to matter. */
const FIRST_LOOK = 1 / 20;
/** A curve whose intervals all lie this many times above the target has a floor. */
const CLEAR_FLOOR = 2;
/** How far a rate may be expected to move from the first look. Where it moves further, more levels follow. */
const LEEWAY = 1.12;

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
function warnIfUnsure({ label }: Scheme, { intervals }: Found, { targetBer, symbols, onWarning }: Setup): void {
  if (intervals.some(([low]) => low <= targetBer) && intervals.every(([, high]) => high > targetBer)) {
    const message = `${symbols} symbols cannot rule out an error floor above ${targetBer}, so its loss may be higher. Simulate more.`;
    onWarning({ file: label, message });
  }
}

async function ratesOf(label: string, curves: readonly Curve[], setup: Setup): Promise<Found[]> {
  const cases = curves.map((curve) => (curve.levelsDb.length > 0 ? casesOf(curve, setup) : []));
  const results = await simulateCases<{ ber: BerResult | ExpectedBerResult }>(
    label,
    cases.flat(),
    benchOf(setup),
    setup,
  );
  return cases.map(({ length }, i) => {
    const own = results.splice(0, length).map(({ ber }) => ber);
    return {
      tried: curves[i].levelsDb,
      ber: own.flatMap(({ ber }) => ber),
      intervals: own.flatMap((result) => ('intervals' in result ? result.intervals : [result.interval])),
    };
  });
}

/** From the last level that looks to be above the target, to the first that looks to be under it. */
function narrowed(curve: Curve, { ber, intervals }: Found, luck: number, target: number): Curve {
  if (intervals.every(([low]) => low > CLEAR_FLOOR * target)) return { ...curve, levelsDb: [] };
  const unsure = ber.findIndex((rate) => rate / luck <= target * LEEWAY);
  const under = ber.findIndex((rate) => rate / luck < target / LEEWAY);
  const [from, to] = [unsure < 0 ? -1 : Math.max(0, unsure - 1), under < 0 ? undefined : under + 1];
  return { ...curve, levelsDb: curve.levelsDb.slice(from, to) };
}

/** If the first look misled, so many more levels on the side where the crossing turned out to lie. */
function levelsMissed({ levelsDb }: Curve, { tried, ber }: Found, count: number, target: number): number[] {
  if (ber[0] <= target) return levelsDb.filter((level) => level < tried[0]).slice(-count);
  return ber.every((rate) => rate > target)
    ? levelsDb.filter((level) => level > Number(tried.at(-1))).slice(0, count)
    : [];
}

const joined = (first: Found, second: Found): Found =>
  second.tried[0] < first.tried[0]
    ? joined(second, first)
    : {
        tried: [...first.tried, ...second.tried],
        ber: [...first.ber, ...second.ber],
        intervals: [...first.intervals, ...second.intervals],
      };

/** As from every level on all the symbols: a level's rate does not depend on which others are simulated. */
async function crossingsOf(
  label: string,
  curves: readonly Curve[],
  setup: Setup,
  plainDb?: number,
): Promise<(number | null)[]> {
  const { targetBer } = setup;
  const symbols = Math.ceil(FIRST_LOOK * setup.symbols);
  const rough = await ratesOf(`${label}, a first look`, curves, { ...setup, symbols });
  // All curves share their fades, and plain OFDM, whose true crossing is known, shows how kind those were.
  const luckOf = ({ isCounted, levelsDb }: Curve): number => {
    const base = curves.findIndex((curve) => curve.scheme === plain && curve.isCounted === isCounted);
    return rough[base].ber[levelsDb.indexOf(Number(plainDb))] / targetBer || 1;
  };
  const near = curves.map((curve, i) => narrowed(curve, rough[i], luckOf(curve), targetBer));
  let found = await ratesOf(label, near, setup);
  // Mostly the very next level settles it.
  for (const count of [1, Number.POSITIVE_INFINITY]) {
    const beyond = curves.map((curve, i) => ({ ...curve, levelsDb: levelsMissed(curve, found[i], count, targetBer) }));
    const more = await ratesOf(label, beyond, setup);
    found = found.map((each, i) => joined(each, more[i]));
  }
  if (setup.uncountable) for (const [i, { scheme }] of curves.entries()) warnIfUnsure(scheme, found[i], setup);
  return found.map(({ tried, ber }) => crossing(tried, ber, targetBer));
}

/** `plainDb` is the one among the levels at which plain OFDM reaches the target, if that is known. */
export async function simulateCrossings(
  label: string,
  schemes: readonly Scheme[],
  levelsDb: readonly number[],
  setup: Setup,
  plainDb?: number,
): Promise<Crossing[]> {
  const asked = schemes.map((scheme) => ({ scheme, isCounted: mustBeCounted(scheme, setup), levelsDb }));
  const methods = [...new Set(asked.map(({ isCounted }) => isCounted))];
  if (setup.uncountable && methods.includes(true)) refuse(setup.uncountable, 'symbols');
  const bases = methods.map((isCounted) => ({ scheme: plain, isCounted, levelsDb }));
  const crossings = await crossingsOf(label, [...asked, ...bases], setup, plainDb);
  return asked.map(({ isCounted }, i) => ({
    needed: crossings[i],
    base: crossings[asked.length + methods.indexOf(isCounted)],
  }));
}
