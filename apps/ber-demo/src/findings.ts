/** What the counts say, in words. Two rates are said to differ only where their 95% intervals do not overlap. */
import type { BerResult } from '@ncflow/all';
import { inWords, listOf } from '@ncflow/command';

type Rate = Pick<BerResult, 'bits' | 'errors' | 'ber' | 'interval'>;

/** A rate at each Eb/N0, which ascend. */
export interface Curve {
  readonly label: string;
  readonly rates: readonly Rate[];
}

/** With fewer, a rate is too rough to quote or to divide by. */
const ENOUGH_ERRORS = 100;

const asRate = (rate: number): string => rate.toExponential(1);
const differ = ({ interval: a }: Rate, { interval: b }: Rate): boolean => a[0] > b[1] || b[0] > a[1];

function plainSentence(
  { rates }: Curve,
  levelsDb: readonly number[],
  theory: (ebN0Db: number) => number,
  isCoded: boolean,
): string {
  const at = Math.max(
    0,
    rates.findLastIndex(({ errors }) => errors >= ENOUGH_ERRORS),
  );
  const {
    bits,
    errors,
    ber,
    interval: [low, high],
  } = rates[at];
  const expected = theory(levelsDb[at]);
  const found = errors
    ? `a BER of ${asRate(ber)} (95% from ${asRate(low)} to ${asRate(high)})`
    : `no errors in ${bits} bits`;
  const verdict = expected >= low && expected <= high ? 'which agrees with' : 'which misses';
  const beside = isCoded
    ? `where theory has ${asRate(expected)} with no code`
    : `${verdict} theory's ${asRate(expected)}`;
  return `At an Eb/N0 of ${levelsDb[at]} dB plain OFDM has ${found}, ${beside}.`;
}

function against(rate: Rate, plain: Rate): string {
  const isSure = Math.min(rate.errors, plain.errors) >= ENOUGH_ERRORS;
  if (!isSure)
    return `${rate.ber > plain.ber ? 'a higher' : 'a lower'} BER (${rate.errors ? asRate(rate.ber) : 'no errors'})`;
  const ratio = rate.ber / plain.ber;
  return `about ${Number(ratio.toPrecision(Math.abs(ratio - 1) < 0.1 ? 3 : 2))} times its BER`;
}

/** The first curve is plain OFDM's. */
export function berFindings(
  [plain, ...others]: readonly Curve[],
  levelsDb: readonly number[],
  theory: (ebN0Db: number) => number,
  isCoded: boolean,
): string[] {
  const verdicts = others.map(({ label, rates }) => {
    const at = rates.findLastIndex((rate, i) => differ(rate, plain.rates[i]));
    return {
      name: inWords(label),
      gap: at < 0 ? undefined : `${against(rates[at], plain.rates[at])} at ${levelsDb[at]} dB`,
    };
  });
  const having = (gap?: string): string[] => verdicts.filter((each) => each.gap === gap).map(({ name }) => name);
  const gaps = [...new Set(verdicts.flatMap(({ gap }) => gap ?? []))];
  const alike = having(undefined);
  const unlike = gaps.map((gap) => `${listOf(having(gap))} ${having(gap).length > 1 ? 'have' : 'has'} ${gap}`);
  return [
    plainSentence(plain, levelsDb, theory, isCoded),
    alike.length > 0 && `${listOf(alike)} cannot be told from plain OFDM: the 95% intervals overlap at every Eb/N0.`,
    unlike.length > 0 && `Against plain OFDM, ${unlike.join('; ')}.`,
  ].filter((sentence) => sentence !== false);
}
