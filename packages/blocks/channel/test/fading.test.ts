import {
  analyzeFlowgraph,
  awgn,
  berSink,
  bitSource,
  cpInsert,
  createLink,
  demapper,
  equalizer,
  evaChannel,
  fftDemod,
  ifft,
  mapper,
  tdlChannel,
} from '@ncflow/all';
import { createJakes, createMovingMultipath, createRandom } from '@ncflow/dsp';
import { resolveProfile } from '@ncflow/link';
import { lastValueFrom, pipe } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { collect, expectClose, mean, meanPower, range, smallLink, testBlock } from '#testing';

const pointsOn = (link, symbols, seed = 1) => bitSource({ link, symbols, seed }).pipe(mapper());
const ofdm = pipe(ifft(), cpInsert());
const powerAt = (data, i) => data[2 * i] ** 2 + data[2 * i + 1] ** 2;
/** a[i] times the conjugate of b[k] */
const product = (a, i, b, k) => [
  a[2 * i] * b[2 * k] + a[2 * i + 1] * b[2 * k + 1],
  a[2 * i + 1] * b[2 * k] - a[2 * i] * b[2 * k + 1],
];
const onePath = (link, samples) => ({ delaysNs: [(1e9 * samples) / createLink(link).sampleRateHz], powersDb: [0] });

test.each([
  ['EPA', undefined, 43],
  ['EVA', undefined, 357],
  ['ETU', undefined, 991],
  ['TDLA30', undefined, 30],
  ['TDLB100', undefined, 100],
  ['TDLC300', undefined, 300],
  ['TDL-A', 1000, 1000],
  ['TDL-B', 1000, 1000],
  ['TDL-C', 1000, 1000],
])("%s has its standard's RMS delay spread", (name, spread, expected) => {
  const { delaysNs, powersDb } = resolveProfile(name, spread);
  const moment = (order) => mean(delaysNs.map((delay, i) => delay ** order * 10 ** (powersDb[i] / 10)));
  expect(Math.sqrt(moment(2) / moment(0) - (moment(1) / moment(0)) ** 2)).toBeCloseTo(expected, 0);
});

test.each([
  [{ profile: 'TDL-A' }, /"delaySpreadNs": missing/],
  [{ profile: 'EPA', delaySpreadNs: 30 }, /has its own delays/],
  [{ dopplerHz: 2e4 }, /at most the subcarrier spacing/],
  [{ profile: { delaysNs: [1e12], powersDb: [0] } }, /the limit is/],
])('%j is refused', (params, message) =>
  expect(collect(pointsOn(smallLink, 1).pipe(ofdm, tdlChannel(params)))).rejects.toThrow(message),
);

describe("Jakes's gains", () => {
  // J₀(2π · 0.1 · lag), from SciPy.
  const bessel = { 0: 1, 1: 0.903713, 2: 0.642512, 4: -0.05496, 6: -0.401986, 10: 0.220277 };

  test.each([0, 1e10])('have unit power, a Rayleigh envelope and the autocorrelation J₀ from step %d', (start) => {
    const gainsAt = createJakes([1], 0.1, createRandom(`${start}`));
    const gains = range(60_000).flatMap((step) => [...gainsAt(start + step)]);
    for (const [lag, expected] of Object.entries(bessel)) {
      const products = range(59_000).map((i) => product(gains, i + Number(lag), gains, i));
      expectClose(
        [0, 1].map((part) => mean(products.map((each) => each[part]))),
        [expected, 0],
        0.04,
      );
    }
    for (const level of [0.1, 1, 3])
      expect(
        Math.abs(mean(range(60_000).map((i) => Number(powerAt(gains, i) > level))) - Math.exp(-level)),
      ).toBeLessThan(0.02);
  });

  test('keep their phase at 5 Hz after 10^10 samples', () => {
    // The same waves, reached by 100,000 steps in order and by one jump in samples.
    const [coarse, fine] = [1e5, 1].map((stride) => createJakes([1], (5 * stride) / 30.72e6, createRandom('waves')));
    for (let step = 0; step < 1e5; step++) coarse(step);
    expectClose(coarse(1e5), fine(1e10), 1e-10);
  });

  test('are followed to −120 dB on every sample, and averaged over the window', () => {
    const gainsEvery = (stride) => createJakes([1], (0.02 * stride) / (2 * Math.PI * 50), createRandom('waves'));
    const [ones, out] = [Float64Array.from(range(6000), (i) => 1 - (i % 2)), new Float64Array(6000)];
    const average = createMovingMultipath([{ first: 0, weights: [1], error: 0 }], 50, gainsEvery(50)).filter(
      ones,
      out,
      1234,
    );
    const exact = gainsEvery(1);
    expectClose(
      out,
      range(3000).flatMap((n) => [...exact(n)]),
      1e-6,
    );
    expectClose(
      average,
      [0, 1].map((part) => mean(range(1234).map((n) => out[2 * (1766 + n) + part]))),
      1e-12,
    );
  });
});

describe('with Doppler', () => {
  test('the interference between subcarriers is (π f_D T)² / 6', async () => {
    const points = pointsOn({ ...smallLink, subcarriers: [[-32, 31]], modulation: 'qpsk' }, 3000);
    const faded = points.pipe(ofdm, tdlChannel({ profile: 'flat', dopplerHz: 750 }), fftDemod());
    const [sent, received, response] = [await collect(points), await collect(faded), await collect(faded, 'response')];
    const error = range(sent.length / 2).flatMap((i) =>
      product(received, i, sent, i).map((value, part) => value - response[2 * i + part]),
    );
    expect(Math.abs(meanPower(error) / ((Math.PI * 0.05) ** 2 / 6) - 1)).toBeLessThan(0.1);
  });

  test('any split gives the same, on a CP pattern and with fractional delays', () =>
    testBlock(
      pointsOn({ preset: 'lte-1.4', oversample: 2 }, 70).pipe(ofdm),
      tdlChannel({ dopplerHz: 70, fractionalDelays: true }),
    ));

  test('0 Hz is one draw, which the seed changes', async () => {
    const responseOf = (seed) =>
      collect(pointsOn(smallLink, 50, seed).pipe(ofdm, evaChannel({ dopplerHz: 0 })), 'response');
    const [first, second] = [await responseOf(1), await responseOf(2)];
    expectClose(first.slice(-32), first.slice(0, 32), 0);
    expect(first[0]).not.toBe(second[0]);
  });

  test.each([0, 10, 200])('at %d Hz, intervals cover the true BER in flat fading', async (dopplerHz) => {
    const covers = async (seed) => {
      const faded = pointsOn({ ...smallLink, fftSize: 32, cpLength: 0 }, dopplerHz > 10 ? 1500 : 100, seed).pipe(
        ofdm,
        tdlChannel({ profile: 'flat', dopplerHz }),
      );
      const { interval } = await lastValueFrom(
        faded.pipe(fftDemod(), awgn({ ebN0Db: 10 }), equalizer(), demapper(), berSink()),
      );
      return Number(interval[0] < 4.237e-2 && 4.237e-2 < interval[1]);
    };
    expect(mean(await Promise.all(range(30).map(covers)))).toBeGreaterThan(0.95 - 3 * Math.sqrt((0.95 * 0.05) / 30));
  });
});

describe('a fractional delay', () => {
  const through = (link, samples) =>
    pointsOn(link, 3).pipe(ofdm, tdlChannel({ profile: onePath(link, samples), dopplerHz: 0, fractionalDelays: true }));

  test.each([
    ['paper', 0.5, 0.003],
    ['lte-20', 20.5, 0.003],
    ['lte-20', 0.5, 0.03],
  ])('on %s, of %d samples, keeps its power and phase across the band', async (name, delay, tolerance) => {
    const { carriers, fftSize } = createLink(name);
    const [response, gain] = [
      await collect(through(name, delay), 'response'),
      await collect(through(name, 0), 'response'),
    ];
    const angles = carriers.map((k) => (-2 * Math.PI * k * delay) / fftSize);
    const relative = carriers.flatMap((_, i) => product(response, i, gain, 0).map((value) => value / powerAt(gain, 0)));
    expectClose(
      relative,
      angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
      tolerance,
    );
    expectClose(
      await collect(through(name, delay).pipe(fftDemod(), equalizer())),
      await collect(pointsOn(name, 3)),
      1e-10,
    );
  });

  test('of zero adds no latency', async () => {
    const [sent, faded] = [await collect(pointsOn(smallLink, 3).pipe(ofdm)), await collect(through(smallLink, 0))];
    const gain = powerAt(await collect(through(smallLink, 0), 'response'), 0);
    const powers = (data) => range(data.length / 2).map((i) => powerAt(data, i));
    expectClose(
      powers(faded),
      powers(sent).map((power) => gain * power),
      1e-12,
    );
  });

  test('warns when the band leaves it no room', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await collect(through('802.11a', 0.5));
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/too wide .* link.oversample/));
    warn.mockRestore();
  });
});

test.each([
  [{ profile: 'ETU' }, true],
  [{ dopplerHz: 70 }, false],
  [{ dopplerHz: 0 }, false],
  [{ fractionalDelays: true }, false],
])('analysis of %j gives a BER: %s', async (params, isExact) => {
  const types = [
    'bit-source',
    'mapper',
    'ifft',
    'cp-insert',
    'tdl-channel',
    'awgn',
    'fft-demod',
    'equalizer',
    'demapper',
    'ber-sink',
  ];
  const given = { 'bit-source': { symbols: 1 }, 'tdl-channel': params, awgn: { ebN0Db: 10 } };
  const blocks = Object.fromEntries(types.map((type) => [type, { type, ...given[type] }]));
  const { results } = await analyzeFlowgraph({ link: smallLink, blocks, connections: [types] }, { onWarning() {} });
  if (isExact) expect(results['ber-sink'].ber).toBeCloseTo(4.237e-2, 5);
  else expect(JSON.stringify(results)).toMatch(/Doppler frequency or fractional delays/);
});

test('a few slow fades without errors do not prove a low BER', async () => {
  const faded = pointsOn('paper', 1000).pipe(ofdm, evaChannel({ dopplerHz: 150 }), fftDemod(), equalizer());
  const { interval } = await lastValueFrom(faded.pipe(demapper(), berSink()));
  // Three draws with no failure leave a chance of failure of up to 1 − 0.05^(1/3), or 63%.
  expect(interval[1]).toBeGreaterThan(0.5);
});
