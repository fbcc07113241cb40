import {
  aclrSink,
  awgn,
  bitSource,
  cpInsert,
  equalizer,
  evaChannel,
  evmSink,
  fanOut,
  fftDemod,
  ifft,
  mapper,
  paprSink,
  psdSink,
  runSweep,
  scopeSink,
  tdSmoother,
} from '@ncflow/all';
import { spectralWindow } from '@ncflow/dsp';
import { lastValueFrom, map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { collect, expectClose, range, reference, smallLink, sourceOf, testBlock } from '#testing';

const ofdm = (link, symbols) => bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert());
const measure = (samples, sink) => lastValueFrom(samples.pipe(sink));

/** Tones [hertz, dB] at the paper's sample rate. */
function tones(...list) {
  const data = new Float64Array(2 * 20_000);
  for (const [hertz, level] of list) {
    for (let n = 0; n < 20_000; n++) {
      const angle = 2 * Math.PI * (((hertz * n) % 30.72e6) / 30.72e6);
      data[2 * n] += 10 ** (level / 20) * Math.cos(angle);
      data[2 * n + 1] += 10 ** (level / 20) * Math.sin(angle);
    }
  }
  return sourceOf('samples', data, 'paper', 0);
}

test("Kaiser's window is SciPy's", () => {
  expectClose(
    spectralWindow('kaiser', 8, 24).subarray(0, 5),
    [4.611229355225042e-10, 0.0003648573960811409, 0.043169326163438965, 0.47436096277258344, 1],
    1e-14,
  );
});

describe('ACLR', () => {
  test('reads true at 140 and 150 dB, beside a tone at the edge of the channel', async () => {
    const { lowerDb, upperDb } = await measure(
      tones([1_801_234, 0], [3_333_333, -150], [-6_000_001, -140]),
      aclrSink(),
    );
    expect([lowerDb, upperDb]).toEqual([expect.closeTo(140, 2), expect.closeTo(150, 2)]);
  });

  test("of the paper's smoother is NumPy's", async () => {
    const { aclrDb } = reference('figures').find(({ block }) => block.order === 4 && block.length === 144);
    const result = await measure(ofdm('paper', 4000), pipe(tdSmoother(), aclrSink()));
    expect(result).toMatchObject({ bandwidthHz: 3.84e6, offsetHz: 5e6, centerHz: -7500 });
    for (const side of [result.lowerDb, result.upperDb]) expect(Math.abs(side - aclrDb)).toBeLessThan(0.3);
    expect(result.occupiedBandwidthHz / (0.99 * 3.84e6)).toBeCloseTo(1, 2);
  });

  test.each([
    [{ offsetHz: 14e6 }, /beyond the Nyquist frequency of 15360000 Hz. Oversample 2 times/],
    [{ offsetHz: 3e6 }, /would overlap/],
  ])('refuses %j', (params, message) => expect(measure(tones(), aclrSink(params))).rejects.toThrow(message));
});

describe('a mask', () => {
  // The link's centre is at −7.5 kHz, and the in-band mean is that of one tone spread over 256 bins.
  const spur = tones([0, 0], [-6_000_000, -80]);
  const spurDbr = -80 + 10 * Math.log10(256 / 1.5);

  test('gives the margin at its worst frequency, on either side', async () => {
    const { maskMarginDb, maskWorstHz } = await measure(
      spur,
      psdSink({
        mask: [
          [3_992_500, -40],
          [7_992_500, -80],
        ],
      }),
    );
    expect([maskMarginDb, maskWorstHz]).toEqual([expect.closeTo(-60 - spurDbr, 6), -6e6]);
  });

  test('with negative offsets is not mirrored, and holds its ends', async () => {
    const { maskMarginDb } = await measure(
      spur,
      psdSink({
        mask: [
          [-1e6, -50],
          [-1e6, 30],
          [1e6, 30],
          [1e6, -100],
        ],
      }),
    );
    expect(maskMarginDb).toBeCloseTo(-50 - spurDbr, 6);
  });

  test('out of order, or wholly beyond Nyquist, is refused', async () => {
    expect(() =>
      psdSink({
        mask: [
          [2, 0],
          [1, 0],
        ],
      }),
    ).toThrow(/ascending/);
    await expect(measure(spur, psdSink({ mask: [[20e6, -50]] }))).rejects.toThrow(/link.oversample/);
  });
});

describe('EVM', () => {
  test('of a known error on one subcarrier', async () => {
    const nudge = map((chunk) => ({ ...chunk, data: chunk.data.map((value, i) => value + (i % 32 === 7 ? 0.1 : 0)) }));
    const result = await measure(
      bitSource({ link: { ...smallLink, modulation: 'qpsk' }, symbols: 300 }),
      pipe(mapper(), nudge, evmSink()),
    );
    expect([result.evmPercent, result.subcarrierSinrDb[3], result.subcarriers[3]]).toEqual([
      expect.closeTo(2.5, 9),
      expect.closeTo(20, 9),
      -6,
    ]);
    expect([result.subcarrierEvmPercent[4], result.constellation.length]).toEqual([0, 8192]);
  });

  test('in fading gives the mean SNR, before the equaliser or after it', async () => {
    const branches = { before: evmSink(), after: pipe(equalizer(), evmSink()) };
    const { before, after } = await measure(
      ofdm(smallLink, 20_000),
      pipe(evaChannel(), fftDemod(), awgn({ snrDb: 17 }), fanOut(branches)),
    );
    expect(Math.abs(after.sinrDb - 17)).toBeLessThan(0.1);
    expect(before.sinrDb).toBeCloseTo(after.sinrDb, 9);
  });
});

describe('PAPR', () => {
  const noise = ofdm(smallLink, 20_000).pipe(awgn({ snrDb: -100 }));

  test.each([
    ['sample', 1],
    ['symbol', 76],
  ])('of Gaussian noise by %s is 1 − (1 − e^−x)^%i', async (per, n) => {
    const { ccdf, paprAt1e3Db } = await measure(noise, paprSink({ per }));
    const count = (20_000 * 76) / n;
    for (const i of [30, 70, 90]) {
      const expected = 1 - (1 - Math.exp(-(10 ** (ccdf.levelDb[i] / 10)))) ** n;
      // Levels are kept to 0.01 dB, which moves the tail by up to 1%.
      expect(Math.abs(ccdf.probability[i] - expected)).toBeLessThan(4 * Math.sqrt(expected / count) + 0.01 * expected);
    }
    expect(Math.abs(paprAt1e3Db - 10 * Math.log10(-Math.log(1 - 0.999 ** (1 / n))))).toBeLessThan(0.25);
  });

  test('of two equal tones is 3 dB', async () => {
    expect((await measure(tones([0, 0], [3.072e6, 0]), paprSink({ per: 'sample' }))).paprDb).toBeCloseTo(
      10 * Math.log10(2),
      9,
    );
  });
});

test('the scope shows the samples around a join, and what the smoother added', async () => {
  const plain = ofdm({ ...smallLink, cpLength: [12, 9] }, 70);
  const smoothed = plain.pipe(tdSmoother({ order: 1, length: 20 }));
  const { sample, signal, smooth, cpLength } = await measure(smoothed, scopeSink({ symbol: 64, before: 5, after: 30 }));
  const around = (samples, part) => range(35).map((i) => samples[2 * (32 * (76 + 73) - 5 + i) + part]);
  const [a, b] = [await collect(plain), await collect(smoothed)];
  expect([sample, signal.im, cpLength]).toEqual([range(35, -5), around(b, 1), 12]);
  expectClose(
    smooth.re,
    around(b, 0).map((value, i) => value - around(a, 0)[i]),
    1e-14,
  );
  await expect(measure(smoothed, scopeSink({ symbol: 70 }))).rejects.toThrow(/ended before symbol 70/);
});

const everySink = {
  aclr: aclrSink({ segment: 256 }),
  papr: paprSink(),
  scope: scopeSink({ symbol: 3 }),
  evm: pipe(fftDemod(), awgn({ snrDb: 20 }), evmSink()),
};

test('any split gives the same', () => testBlock(ofdm(smallLink, 70), fanOut(everySink)));

test('a sweep merges them all', async () => {
  const flowgraph = ofdm(smallLink, 20_000).pipe(fanOut(everySink));
  const [run, { points }] = [await lastValueFrom(flowgraph), await runSweep(flowgraph, { workers: 1 })];
  const { aclr, papr, scope, evm } = points[0].results;
  expect(Math.abs(aclr.upperDb - run.aclr.upperDb)).toBeLessThan(0.15);
  expect(Math.abs(papr.ccdf.probability[60] - run.papr.ccdf.probability[60])).toBeLessThan(0.02);
  expect(Math.abs(evm.sinrDb - 20)).toBeLessThan(0.05);
  expect([scope.sample, evm.constellation.length]).toEqual([run.scope.sample, 8192]);
});
