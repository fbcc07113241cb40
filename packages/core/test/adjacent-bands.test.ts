import { analyzeFlowgraph, checkFlowgraph, createLink } from '@ncflow/all';
import { adjacentBandwidthHz, adjacentGapHz, linkPresets } from '@ncflow/link';
import { expect, test } from 'vitest';
import { decibels, measuredLink } from '#testing';

const stored = (spec) => JSON.parse(JSON.stringify(createLink(spec)));

// TS 38.104 table 5.3.2-1: 15 kHz has the widest grid up to 50 MHz, and 30 kHz from there on.
test.each([
  ['nr-3-15khz', 2.7e6, 2.7e6],
  ['nr-7-15khz', 6.3e6, 6.3e6],
  ['nr-10-60khz', 7.92e6, 9.36e6],
  ['nr-10-60khz-extended', 7.92e6, 9.36e6],
  ['nr-20-30khz', 18.36e6, 19.08e6],
  ['nr-35-30khz', 33.12e6, 33.84e6],
  ['nr-35-60khz', 31.68e6, 33.84e6],
  ['nr-45-30khz', 42.84e6, 43.56e6],
  ['nr-45-60khz', 41.76e6, 43.56e6],
  ['nr-100-60khz', 97.2e6, 98.28e6],
])('%s is measured over %d Hz and its neighbours over %d, also as a result stores it', (name, wanted, adjacent) => {
  const link = createLink(stored(name));
  expect([link.measurementBandwidthHz, adjacentBandwidthHz(link)]).toEqual([wanted, adjacent]);
});

test("LTE's bands are equal", () => {
  for (const name of Object.keys(linkPresets).filter((each) => each.startsWith('lte')))
    expect(adjacentBandwidthHz(createLink(name)), name).toBe(linkPresets[name].measurementBandwidthHz);
});

test('the gap ends at the wider band, and subcarriers beyond it get a warning', () => {
  expect(adjacentGapHz(createLink('nr-10-60khz'))).toBe(10e6 - 4.68e6 - 66.5 * 60e3);
  const warnings = [];
  const link = { preset: 'nr-10-60khz', oversample: 2, subcarriers: [[-90, 90]] };
  checkFlowgraph(measuredLink(link, { type: 'bypass' }), { onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toContainEqual(expect.stringMatching('reach 110000 Hz into the adjacent'));
});

test("ACLR is the spectrum's power in those bands, unless a width is given", () => {
  const link = stored({ preset: 'nr-10-60khz-extended', oversample: 2 });
  const analyze = (more) =>
    analyzeFlowgraph(measuredLink(link, { type: 'td-smoother' }, more), { onWarning() {} }).results;
  const { aclr, psd } = analyze();
  const power = (centre, width) =>
    psd.densityDb.reduce(
      (sum, db, i) => sum + (Math.abs(psd.frequencyHz[i] - centre) <= width / 2 ? 10 ** (db / 10) : 0),
      0,
    );
  expect(aclr).toMatchObject({ bandwidthHz: 7.92e6, adjacentBandwidthHz: 9.36e6 });
  expect(Math.abs(aclr.upperDb - decibels(power(0, 7.92e6) / power(10e6, 9.36e6)))).toBeLessThan(0.1);
  const equal = analyze({ aclr: { type: 'aclr-sink', bandwidthHz: 7.92e6 } }).aclr;
  expect(Math.abs(equal.upperDb - decibels(power(0, 7.92e6) / power(10e6, 7.92e6)))).toBeLessThan(0.1);
});
