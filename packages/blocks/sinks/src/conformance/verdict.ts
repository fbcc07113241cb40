/** From a spectrum, two EVMs and a standard's limits to pass or fail, however those were come by. */
import { checkPower, type Limits, type Neighbour } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { ratioDb } from '../decibels.js';
import type { Spectrum } from '../spectrum.js';
import { type Analyser, analyserOf, testMask } from './emission-mask.js';
import { beyondNyquist, type ConformanceResult, type LimitResult, megahertz, statusOf, worstOf } from './result.js';

const NOTE = 'This is a simulation of the test, not a certificate.';

/** The least sample rate that can pass: it shows the first neighbours and the mask, to the start of an open segment. */
export function leastRateHz({ mask, aclr }: Limits): number {
  const ends = mask.segments.map(({ fromHz, toHz, bandwidthHz, isOpen }) => 2 * (isOpen ? fromHz : toHz) + bandwidthHz);
  return Math.max(
    ...ends,
    ...aclr.neighbours.slice(0, 1).map(({ offsetHz, bandwidthHz }) => 2 * offsetHz + bandwidthHz),
  );
}

function testNeighbour({ nyquistHz, levelDb }: Analyser, limits: Limits, neighbour: Neighbour): LimitResult {
  const { offsetHz, bandwidthHz, minDb, orDbm } = neighbour;
  const name = `ACLR at ${megahertz(offsetHz)} MHz`;
  if (offsetHz + bandwidthHz / 2 > nyquistHz) return beyondNyquist('aclr', name, nyquistHz);
  const [lower, upper] = [-offsetHz, offsetHz].map((hertz) => levelDb(hertz, bandwidthHz));
  const [wantedDb, leakedDb] = [levelDb(0, limits.aclr.bandwidthHz), Math.max(lower, upper)];
  // The absolute alternative, as the ratio that would just meet it. The easier of the two holds.
  const limit = orDbm === undefined ? minDb : Math.min(minDb, Number(limits.powerDbm) + wantedDb - orDbm);
  const measured = wantedDb - leakedDb;
  return {
    test: 'aclr',
    name: limit < minDb ? `${name}, by its absolute limit` : name,
    status: statusOf(measured - limit),
    marginDb: measured - limit,
    measured,
    limit,
    unit: 'dB',
    worstHz: lower > upper ? -offsetHz : offsetHz,
  };
}

function testEvm({ evm: { maxPercent, advances } }: Limits, percents?: readonly number[]): LimitResult[] {
  if (maxPercent === undefined) return [];
  if (!percents) return [{ test: 'evm', name: 'EVM', status: 'not tested', reason: 'the points sent are not known' }];
  const measured = Math.max(...percents);
  const marginDb = ratioDb(maxPercent ** 2, measured ** 2);
  const worstAdvance = advances[percents.indexOf(measured)];
  const status = statusOf(marginDb);
  return [{ test: 'evm', name: 'EVM', status, marginDb, measured, limit: maxPercent, unit: '%', worstAdvance }];
}

/** The spectrum lies about the channel's centre, at any scale. The EVMs, in percent, are those at `limits.evm.advances`. */
export function verdictOf(
  spectrum: Spectrum,
  evmPercents: readonly number[] | undefined,
  limits: Limits,
): ConformanceResult {
  checkPower(limits);
  if (!spectrum.density.some((density) => density > 0)) refuse('the signal has no power, so there is nothing to test.');
  const analyser = analyserOf(spectrum);
  const mask = testMask(analyser, limits);
  const neighbours = limits.aclr.neighbours.map((neighbour) => testNeighbour(analyser, limits, neighbour));
  const results = [...mask.results, ...neighbours, ...testEvm(limits, evmPercents)];
  const worst = worstOf(mask.results);
  const ratios = neighbours.flatMap(({ measured }) => measured ?? []);
  const isSeen =
    2 * analyser.nyquistHz >= leastRateHz(limits) && (!!evmPercents || limits.evm.maxPercent === undefined);
  return {
    passes: isSeen && results.every(({ status }) => status !== 'fail'),
    standard: limits.name,
    ...(limits.powerDbm !== undefined && { powerDbm: limits.powerDbm }),
    ...(worst && { maskMarginDb: worst.marginDb, maskWorstHz: worst.worstHz }),
    ...(ratios.length > 0 && { aclrDb: Math.min(...ratios) }),
    ...(evmPercents && { evmPercent: Math.max(...evmPercents) }),
    limits: results,
    notTested: results.filter(({ status }) => status === 'not tested').map(({ name }) => name),
    unconfirmed: limits.unconfirmed,
    note: NOTE,
    trace: mask.trace,
  };
}
