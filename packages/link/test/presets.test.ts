import { aclrSink, bitSource, checkFlowgraph, cpInsert, createLink, ifft, mapper, optimalSmoother } from '@ncflow/all';
import { linkPresets, presetName } from '@ncflow/link';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { captureWarnings, collect, smallLink } from '#testing';

const names = Object.keys(linkPresets);
const samplesOn = (link) => bitSource({ link, symbols: 28 }).pipe(mapper(), ifft(), cpInsert());

test.each([
  ['lte-1.4', 1.92e6, 72, 10, 9, 7],
  ['lte-15', 23.04e6, 900, 120, 108, 7],
  ['lte-20', 30.72e6, 1200, 160, 144, 7],
  ['lte-20-extended', 30.72e6, 1200, 512, 512, 1],
  ['nr-20-15khz', 30.72e6, 1272, 160, 144, 7],
  ['nr-100-30khz', 122.88e6, 3276, 352, 288, 14],
  ['nr-100-60khz', 122.88e6, 1620, 208, 144, 28],
  ['802.11a', 20e6, 52, 16, 16, 1],
])('%s has its rate, subcarriers and CPs', (name, rate, count, first, other, period) => {
  const link = createLink(name);
  expect([link.sampleRateHz, link.carriers.length]).toEqual([rate, count]);
  expect(link.cpPattern).toEqual([first, ...Array(period - 1).fill(other)]);
  expect(link.carriers.includes(0)).toBe(name.startsWith('nr'));
});

test('the symbols of LTE and NR fill each 0.5 ms exactly', () => {
  for (const name of names.filter((each) => /^(lte|nr)/.test(each))) {
    const link = createLink(name);
    const symbols = ((name.endsWith('extended') ? 6 : 7) * link.spacingHz) / 15_000;
    expect(link.sampleCount(0, symbols), name).toBe(link.sampleRateHz / 2000);
  }
});

test('no two names are spelled alike', () => {
  expect(names.map((name) => presetName(name.replaceAll('-', '').toUpperCase()))).toEqual(names);
});

test.each([
  ['LTE 20', 'lte-20'],
  ['LTE-20MHz', 'lte-20'],
  ['LTE 1.4 MHz, extended CP', 'lte-1.4-extended'],
  ['5G NR 20 MHz 30 kHz', 'nr-20-30khz'],
  ['nr-20-30', 'nr-20-30khz'],
  ['Wi-Fi', '802.11a'],
  ['IEEE 802.11a', '802.11a'],
])('"%s" is %s', (typed, name) => expect(presetName(typed)).toBe(name));

test.each([
  ['lte-14', /Choose from: lte-1.4, lte-3, lte-5, lte-10, lte-15, lte-20\. /],
  ['nr-100', /Choose from: nr-100-30khz, nr-100-60khz\. /],
  ['dvb-t', /Names look like .{0,50} `ncflow presets`/],
  [{ preset: 'lte-20', oversample: 1.5 }, /oversample: expected a whole number/],
  [{ preset: 'lte-20', oversample: 129 }, /oversample: .* at most 128/],
  [{ preset: 'lte-20', spacingHz: 30_000 }, /channelSpacingHz: .* would overlap/],
])('%j is refused', (spec, message) => expect(() => createLink(spec)).toThrow(message));

test.each([
  ['lte-1.4', 512, [40, 36, 36, 36, 36, 36, 36]],
  [smallLink, 256, 48],
])('oversampling %j applies once', (link, fftSize, cpLength) => {
  const blocks = { bits: { type: 'bit-source', symbols: 1 }, ber: { type: 'ber-sink' } };
  const resolved = checkFlowgraph({ link, blocks, connections: [['bits', 'ber']] }, { set: { 'link.oversample': 4 } });
  expect(resolved.link).toMatchObject({ fftSize, cpLength });
  expect(checkFlowgraph(resolved)).toEqual(resolved);
});

test("ACLR takes the standard's bands, also with few subcarriers in use, and asks for room", async () => {
  const measure = async (link) =>
    lastValueFrom(samplesOn({ preset: 'lte-1.4', ...link }).pipe(aclrSink({ segment: 512 })));
  const bands = { centerHz: 0, bandwidthHz: 1.08e6, offsetHz: 1.4e6 };
  expect(await measure({ oversample: 3 })).toMatchObject(bands);
  expect(await measure({ oversample: 3, subcarriers: [[1, 12]] })).toMatchObject(bands);
  await expect(measure({})).rejects.toThrow(/3 times more, with link.oversample/);
});

test("the optimal smoother's guard is 5/6 of the gap", async () => {
  // 1400 − 540 − 547.5 kHz is 20.8 subcarriers.
  const smooth = (guard) =>
    collect(samplesOn({ preset: 'lte-1.4', oversample: 2 }).pipe(optimalSmoother({ guard, regularization: 1 })));
  expect(await smooth(undefined)).toEqual(await smooth(17));
});

test.each([
  [{ preset: 'lte-20', fftSize: 1536 }, 'set "cpLength" to [120,108,108,108,108,108,108].'],
  [{ preset: 'paper', fftSize: 4096 }, 'set "cpLength" to 288, or give oversample 2 in place of fftSize.'],
  [{ preset: 'paper', fftSize: 1000, oversample: 2 }, 'to the nearest sample, set "cpLength" to 70.'],
])('%j warns once of its CP, in a pipe and in a flowgraph', (link, advice) => {
  const warnings = captureWarnings();
  samplesOn(link);
  checkFlowgraph({
    link,
    blocks: { bits: { type: 'bit-source' }, ber: { type: 'ber-sink' } },
    connections: [['bits', 'ber']],
  });
  expect(warnings().split('\n')).toEqual(Array(2).fill(expect.stringContaining(advice)));
});

test('a CP that is given, or oversampled, gets no warning', () => {
  const warnings = captureWarnings();
  for (const change of [{ fftSize: 1536, cpLength: 144 }, { oversample: 2 }, { fftSize: 2048 }])
    createLink({ preset: 'lte-20', ...change });
  expect(warnings()).toBe('');
});
