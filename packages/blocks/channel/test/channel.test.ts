import {
  awgn,
  berSink,
  bitSource,
  cpInsert,
  demapper,
  equalizer,
  evaChannel,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  ncPrecoder,
  ncRecovery,
} from '@ncflow/all';
import { lastValueFrom, pipe } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { collect, expectClose, mean, meanPower, range, smallLink, testBlock } from '#testing';

const pointsOn = (link, symbols, seed = 1) => bitSource({ link, symbols, seed }).pipe(mapper());
const ofdm = pipe(ifft(), cpInsert());
const count = pipe(demapper(), berSink());

/** Within four standard errors, of which a 95% interval spans 3.92. */
function expectBer({ ber, interval }, expected, referenceError = 0) {
  expect(Math.abs(ber - expected)).toBeLessThan(interval[1] - interval[0] + referenceError * expected);
  expect(interval[1] / interval[0]).toBeLessThan(1.35);
}

describe('AWGN meets the closed form of 16-QAM at 10 dB', () => {
  const run = (link, ...chain) =>
    lastValueFrom(pointsOn({ ...smallLink, ...link }, 12_000).pipe(ofdm, ...chain, count));

  test.each([32, 64, 128, 256, 48])('with 32 subcarriers in an FFT of %i', async (fftSize) => {
    expectBer(await run({ fftSize, subcarriers: [[-16, 15]] }, awgn({ ebN0Db: 10 }), fftDemod()), 1.754e-3);
  });

  test('on the subcarriers, and given as SNR', async () => {
    const result = await run({}, fftDemod(), awgn({ snrDb: 10 + 10 * Math.log10(4) }));
    expectBer(result, 1.754e-3);
    expect(result.noiseConvention).toBe('SNR per used subcarrier, CP energy not charged');
  });

  test('with the CP charged', async () => {
    expectBer(await run({}, awgn({ ebN0Db: 10 + 10 * Math.log10(76 / 64), chargeCp: true }), fftDemod()), 1.754e-3);
  });
});

describe("BER in EVA on the paper's link", () => {
  async function curve(precode, recover, table, referenceError) {
    const branch = (ebN0Db) => pipe(awgn({ ebN0Db }), equalizer(), recover, count);
    const branches = Object.fromEntries(Object.keys(table).map((ebN0Db) => [ebN0Db, branch(Number(ebN0Db))]));
    const results = await lastValueFrom(
      pointsOn('paper', 10_000).pipe(precode, ofdm, evaChannel(), fftDemod(), fanOut(branches)),
    );
    for (const [ebN0Db, expected] of Object.entries(table)) expectBer(results[ebN0Db], expected, referenceError);
  }

  test("plain OFDM meets Rayleigh's closed form", () =>
    curve(pipe(), pipe(), { 10: 4.237e-2, 20: 4.885e-3, 30: 4.963e-4 }, 0));
  // The rows below were simulated with NumPy, and are good to about 5%.
  test('N = 2', () => curve(ncPrecoder({ order: 2 }), pipe(), { 20: 1.17e-2, 30: 4.8e-3, 40: 4.0e-3 }, 0.05));
  test('N = 4', () => curve(ncPrecoder({ order: 4 }), pipe(), { 20: 2.13e-2, 30: 1.32e-2, 40: 1.21e-2 }, 0.05));
  test('N = 4 with recovery', () =>
    curve(ncPrecoder({ order: 4 }), ncRecovery({ order: 4, iterations: 8 }), { 20: 5.7e-3, 30: 6.0e-4 }, 0.05));
});

describe('EVA', () => {
  // The paper's sample rate, with a short symbol.
  const link = { ...smallLink, fftSize: 128, cpLength: 80, spacingHz: 240_000 };

  test('has unit power, a Rayleigh envelope, and no memory between symbols', async () => {
    const response = await collect(pointsOn(link, 20_000).pipe(ofdm, evaChannel()), 'response');
    const powers = range(20_000).map((i) => response[32 * i] ** 2 + response[32 * i + 1] ** 2);
    const sigma = 1 / Math.sqrt(20_000);
    expect(Math.abs(mean(powers) - 1)).toBeLessThan(4 * sigma);
    for (const level of [0.1, 1, 3])
      expect(Math.abs(mean(powers.map((power) => Number(power > level))) - Math.exp(-level))).toBeLessThan(2 * sigma);
    expect(Math.abs(mean(range(19_999).map((i) => 2 * response[32 * i] * response[32 * i + 32])))).toBeLessThan(
      4 * sigma,
    );
  });

  test('is undone by the equaliser, also twice in a row, and flushes its tail', async () => {
    const long = { ...link, fftSize: 256, cpLength: 160, spacingHz: 120_000 };
    const faded = pointsOn(long, 9).pipe(ofdm, evaChannel(), evaChannel());
    expectClose(await collect(faded.pipe(fftDemod(), equalizer())), await collect(pointsOn(long, 9)), 1e-10);
    expect((await collect(faded)).length / 2).toBe(9 * 416 + 2 * 77);
  });

  test('warns of echoes beyond the CP, which then really interfere', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const points = pointsOn({ ...link, cpLength: 8 }, 200);
    const [sent, received] = [
      await collect(points),
      await collect(points.pipe(ofdm, evaChannel(), fftDemod(), equalizer())),
    ];
    expect(meanPower(received.map((value, i) => value - sent[i]))).toBeGreaterThan(1e-2);
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/span 77 samples and the CP only 8/));
    warn.mockRestore();
  });

  test('and noise are the same for any split', () =>
    testBlock(pointsOn(link, 70).pipe(ofdm), pipe(evaChannel(), awgn({ ebN0Db: 5 }))));

  test('95% intervals cover the true BER in flat fading, where errors cluster most', async () => {
    const covers = async (seed) => {
      const flat = pointsOn({ ...smallLink, fftSize: 32, spacingHz: 1000 }, 400, seed);
      const { interval } = await lastValueFrom(
        flat.pipe(ofdm, evaChannel(), fftDemod(), awgn({ ebN0Db: 10 }), equalizer(), count),
      );
      return Number(interval[0] < 4.237e-2 && 4.237e-2 < interval[1]);
    };
    const coverage = mean(await Promise.all(range(300).map(covers)));
    expect(Math.abs(coverage - 0.95)).toBeLessThan(3.5 * Math.sqrt((0.95 * 0.05) / 300));
  });
});
