import { expect, test } from 'vitest';
import { checkPower, limitsOf, linkPresets, readLink, standards } from '../src/index.js';

const limits = (preset, standard, more = {}) => limitsOf(readLink({ preset, standard, ...more }));
const rows = ({ mask }) =>
  mask.segments.map((s) => [s.fromHz / 1e6, s.toHz / 1e6, s.fromDb, s.toDb, s.bandwidthHz / 1e3]);

test('Category B option 2 on 110 resource blocks is that of the NumPy model', () => {
  const found = limits('nr-20-15khz', 'NR BS B2', { oversample: 2, subcarriers: [[-660, 659]], modulation: '256qam' });
  expect(rows(found)).toEqual([
    [10.015, 10.215, -14, -14, 30],
    [10.215, 11.015, -14, -26, 30],
    [11.015, 11.5, -26, -26, 30],
    [11.5, 20.5, -13, -13, 1000],
    [20.5, 30.22, -15, -15, 1000],
  ]);
  expect(found.evm).toEqual({ maxPercent: 3.5, windowSamples: 116, advances: [86, 202] });
  expect(found.aclr.bandwidthHz).toBe(19.8e6);
  expect(found.aclr.neighbours[1]).toEqual({
    offsetHz: 40e6,
    bandwidthHz: 19.08e6,
    minDb: 45,
    orDbm: expect.closeTo(-2.194, 3),
  });
});

test("a handset's filters stay within their steps, and its ACLR filter is the table's", () => {
  const found = limits('nr-20-30khz', 'nr-ue');
  expect(rows(found)).toEqual([
    [10.1, 10.9, -13, -13, 200],
    [11.5, 14.5, -10, -10, 1000],
    [15.5, 29.5, -13, -13, 1000],
    [30.5, 34.5, -25, -25, 1000],
  ]);
  expect(found.aclr.bandwidthHz).toBe(19.095e6);
  expect(limits('nr-100-30khz', 'nr-ue').aclr.bandwidthHz).toBe(98.31e6);
});

test.each([
  ['nr-100-30khz', 'nr-bs-a', 172],
  ['nr-40-30khz', 'nr-bs-a', 72],
  ['nr-100-30khz', 'nr-ue', 144],
  ['nr-20-60khz-extended', 'nr-bs-b1', 106],
  ['lte-20', 'lte-bs-a', 136],
  ['lte-1.4', 'lte-ue', 5],
])('W on %s for %s is %i samples', (preset, standard, samples) => {
  expect(limits(preset, standard).evm.windowSamples).toBe(samples);
});

test('every standard has finite limits on every preset of its own system', () => {
  for (const name of Object.keys(standards)) {
    const narrow = /^nr-bs/.test(name) || name === 'lte-bs-b2' ? /-(1\.4|3)(-|$)/ : /^$/;
    const presets = Object.keys(linkPresets).filter((each) => each.startsWith(name.slice(0, 3)) && !narrow.test(each));
    expect(presets).not.toEqual([]);
    for (const preset of presets) expect(JSON.stringify(limits(preset, name))).not.toContain('null');
  }
});

test('what does not fit is refused with what would', () => {
  expect(() => limits('802.11a', 'nr-ue')).toThrow(/such as nr-20-15khz. These standards fit: 802.11a, 802.11g/);
  expect(() => limits('paper', 'lte-ue')).toThrow(/has no channelSpacingHz. Use a link such as lte-20/);
  expect(() => limits('802.11a', '802.11a', { modulation: '256qam' })).toThrow(/one of bpsk, qpsk, 16qam, 64qam/);
  expect(() => limits('lte-5', 'lte-ue', { cpLength: 50 })).toThrow(/CP of 36 or 128 samples/);
  expect(() => limits('lte-5', 'lte-eu')).toThrow(/Did you mean "lte-ue"/);
  expect(() => checkPower(limits('lte-5', 'lte-ue'))).toThrow(/set link.powerDbm/);
});
