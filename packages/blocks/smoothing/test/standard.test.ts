import {
  bitSource,
  conformanceSink,
  cpInsert,
  ifft,
  mapper,
  optimalSmoother,
  paprSink,
  peakReducer,
  rappAmplifier,
  wola,
} from '@ncflow/all';
import { collect } from '@ncflow/core/testing';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';

const nr = (preset, blocks) => ({
  preset,
  oversample: 2,
  subcarriers: [[-6 * blocks, 6 * blocks - 1]],
  standard: 'nr-bs-b2',
  powerDbm: 46,
});
const ofdm = (link, symbols) => bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert());
const tested = (link, scheme, symbols = 140) => lastValueFrom(ofdm(link, symbols).pipe(scheme, conformanceSink()));

test('with 110 blocks in 20 MHz, the optimal smoother has 25 dB of margin, and plain EVM and PAPR', async () => {
  const [link, scheme] = [nr('nr-20-15khz', 110), optimalSmoother({ length: 288 })];
  const { maskMarginDb, evmPercent } = await tested(link, scheme);
  expect(maskMarginDb).toBeGreaterThan(25);
  expect(evmPercent).toBeLessThan(0.1);
  const plain = ofdm(link, 140);
  const [before, after] = await Promise.all([plain, plain.pipe(scheme)].map((s) => lastValueFrom(s.pipe(paprSink()))));
  expect(Math.abs(after.paprDb - before.paprDb)).toBeLessThan(0.2);
});

test("a cross-fade about the join gives the NumPy model's margin and EVM", async () => {
  const { maskMarginDb, evmPercent } = await tested(nr('nr-20-15khz', 108), wola({ length: 300, lead: 150 }));
  expect(Math.abs(maskMarginDb - 23.7)).toBeLessThan(1);
  expect(evmPercent).toBeCloseTo(0.84, 1);
});

const narrow = nr('nr-5-15khz', 26);

test.each([{ guard: 20 }, { profile: 'ETU' }, { notches: [[157, 160]] }, { interferenceWeight: 1 }, { lead: 0 }])(
  '%j counts on a link with a standard',
  async (params) => {
    const [usual, changed] = await Promise.all(
      [{}, params].map((more) => collect(ofdm(narrow, 2).pipe(optimalSmoother({ length: 72, ...more })))),
    );
    expect(changed.data).not.toEqual(usual.data);
  },
);

test('a mask in dBm needs a power', () =>
  expect(collect(ofdm({ ...narrow, powerDbm: undefined }, 2).pipe(optimalSmoother()))).rejects.toThrow(/powerDbm/));

test.each([
  ['256qam', 3.3, 7, true],
  ['64qam', 7.7, 5.8, true],
  ['256qam', 0, 8, false],
])(
  'with %s and peaks cut for an EVM of %d, a limiter at %d dB passes: %s',
  async (modulation, evmPercent, backOffDb, passes) => {
    const link = { ...nr('nr-20-15khz', 110), modulation };
    const points = bitSource({ link, symbols: 280 }).pipe(mapper(), peakReducer({ evmPercent }));
    const sent = points.pipe(
      ifft(),
      cpInsert(),
      optimalSmoother({ length: 288 }),
      rappAmplifier({ backOffDb, smoothness: 1000 }),
    );
    expect((await lastValueFrom(sent.pipe(conformanceSink()))).passes).toBe(passes);
  },
);
