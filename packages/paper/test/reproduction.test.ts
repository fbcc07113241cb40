import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromRoot } from '#testing';
import { fieldsOf } from '../../../tools/release/json-shapes.js';
import { claimsTable, judge } from '../src/claim.js';
import { rollOffExponent } from '../src/figure-4.js';
import { reproduce } from '../src/reproduce.js';

const claimOf = (...values) => ({
  source: '§1',
  statement: 'It is near',
  measure: 'Gap',
  unit: 'dB',
  atLeast: -1,
  atMost: 1,
  evidence: values.map((value, i) => ({ label: `case ${i}`, value })),
});

describe('a verdict', () => {
  it.each([
    [[-1, 0, 1], 'holds'],
    [[0, 1.01], 'holds in part'],
    [[-1.01, 2], 'does not hold'],
    [[Number.NaN], 'does not hold'],
    [[], 'does not hold'],
  ])('on %j is "%s"', (values, verdict) => expect(judge(claimOf(...values)).verdict).toBe(verdict));

  it('is shown with the limits that gave it, and the numbers that miss them', () => {
    expect(claimsTable([judge(claimOf(0.123, 12.34))]).rows).toEqual([
      ['It is near (§1)', 'Gap: at least -1 and at most 1 dB', 'case 0: 0.12\ncase 1: 12.3 ✗', 'holds in part'],
    ]);
  });
});

it.each([2, 6, 12])('reads the exponent of a spectrum that falls as f^−%i', (exponent) => {
  const frequencyHz = Array.from({ length: 2048 }, (_, i) => 15e3 * (i - 1024));
  const densityDb = frequencyHz.map((hertz) => -10 * exponent * Math.log10(Math.abs(hertz + 7500)));
  expect(rollOffExponent({ frequencyHz, densityDb, referenceDb: 0 })).toBeCloseTo(exponent, 2);
});

/** The verdicts of docs/reproduction.md, in its order. */
const published = readFileSync(fromRoot('docs/reproduction.md'), 'utf8')
  .split('\n')
  .flatMap((line) => /\| (holds|holds in part|does not hold) \|$/.exec(line)?.[1] ?? []);

it('gives every figure, and the published verdict on every claim', { timeout: 60_000 }, async () => {
  const symbols = { psd: 100, sinr: 200, ber: 100 };
  const budget = {
    spectrumOrders: [2, 4],
    mainOrders: [2, 4],
    lengths: [36, 144, 1024],
    symbols,
    timedSamples: 2 ** 14,
  };
  const warnings = [];
  const { claims, report } = await reproduce({
    budget,
    seed: 1,
    workers: 1,
    onWarning: (warning) => warnings.push(warning),
  });
  expect(warnings).toEqual([]);
  expect(report.sections.map(({ name }) => name).join(' ')).toBe(
    'claims fig2 fig5 fig4 fig6 fig6-n2 fig6-n4 fig7-aclr fig7-n2 fig7-n4 fig8 fig8-n2 fig8-n4 table1',
  );
  const released = JSON.parse(readFileSync(fromRoot('tools/test/released/results/reproduce.json'), 'utf8'));
  expect(fieldsOf(claims)).toEqual(expect.arrayContaining(fieldsOf(released.claims)));
  for (const { statement, evidence } of claims) {
    expect(evidence.length > 0 && evidence.every(({ value }) => Number.isFinite(value)), statement).toBe(true);
  }
  expect(claims.map(({ verdict }) => verdict)).toEqual(published);
  const firstValue = (words) => claims.find(({ statement }) => statement.includes(words)).evidence[0].value;
  // The precoder's distortion is 2(N + 1)/K, beside noise at −30 dB.
  expect(firstValue('SINR is much better')).toBeCloseTo(30 + 10 * Math.log10(6 / 256 + 1e-3), 1);
  // The NumPy model has 76.5 dB against 67.1.
  expect(Math.abs(firstValue('symmetric matrix') - 9.4)).toBeLessThan(1);
});
