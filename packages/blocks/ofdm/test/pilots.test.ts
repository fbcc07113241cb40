import {
  analyzeFlowgraph,
  awgn,
  bitSource,
  channelEstimator,
  cpInsert,
  createLink,
  defineBlock,
  demapper,
  equalizer,
  evaChannel,
  evmSink,
  fftDemod,
  ifft,
  mapper,
  ncPrecoder,
  ncRecovery,
  runFlowgraph,
} from '@ncflow/all';
import { addScaled, multiply, phasors } from '@ncflow/dsp';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import {
  anyLink,
  collect,
  decibels,
  example,
  expectAnalysisMatchesSimulation,
  expectClose,
  mean,
  meanPower,
  range,
  smallLink,
  testBlock,
} from '#testing';

const link = { ...smallLink, pilots: 3 };
const pointsOn = (link, symbols, seed = 1) => bitSource({ link, symbols, seed }).pipe(mapper());
const estimateOf = (stream) => collect(stream, 'estimate');
const pick = (values, spec, wanted) => {
  const { carriers } = createLink(spec);
  return values.filter((_, i) => wanted.includes(carriers[(i >> 1) % carriers.length]));
};

/** A channel that stands still, with the gain exp(j angleAt(k)). */
const still = (angleAt) =>
  defineBlock({
    type: 'still',
    input: 'subcarriers',
    output: 'subcarriers',
    provides: ['response'],
    create: (_, { link }) => ({
      process(chunk) {
        const response = phasors(range(chunk.symbolCount).flatMap(() => link.carriers.map(angleAt)));
        return { ...chunk, data: multiply(chunk.data, response, response.slice()), tags: { ...chunk.tags, response } };
      },
    }),
  })();

describe('the link', () => {
  test('a comb takes every nth subcarrier and the edges of each band', () => {
    const { pilotCarriers, dataCarriers, bitsPerSymbol } = createLink(link);
    expect(pilotCarriers).toEqual([-9, -6, -3, -1, 1, 4, 7]);
    expect(dataCarriers).toEqual([-8, -7, -5, -4, -2, 2, 3, 5, 6]);
    expect(bitsPerSymbol).toBe(36);
  });

  test.each([
    [[0], 'subcarrier 0 is not used'],
    [[2, 2], 'comes twice'],
    [createLink(smallLink).carriers, 'no subcarrier for data'],
  ])('pilots %j are refused', (pilots, message) => expect(() => createLink({ ...link, pilots })).toThrow(message));

  test('bits come back on any link', () =>
    fc.assert(
      fc.asyncProperty(anyLink, fc.integer({ min: 2, max: 12 }), async (fields, pilots) => {
        const points = pointsOn({ ...fields, pilots }, 5).pipe(ifft(), cpInsert(), fftDemod());
        const bits = points.pipe(channelEstimator({ maxDelay: 0 }), equalizer(), demapper());
        expect(await collect(bits)).toEqual(await collect(bits, 'bits'));
      }),
    ));

  test('pilots have unit power and no mean, and owe nothing to the seed or the split', async () => {
    const [one, two] = await Promise.all([1, 2].map((seed) => collect(pointsOn(link, 2000, seed))));
    const pilot = pick(one, link, [4]);
    expect(pilot).toEqual(pick(two, link, [4]));
    expect(meanPower(pilot)).toBeCloseTo(1, 12);
    expect(Math.abs(mean(pilot))).toBeLessThan(4 / Math.sqrt(2 * pilot.length));
    await testBlock(bitSource({ link, symbols: 70 }), mapper());
  });
});

describe('the estimate', () => {
  test('a straight line has the error σ² ((1 − t)² + t²) at a share t between pilots', async () => {
    const estimator = channelEstimator({ interpolation: 'linear' });
    const estimate = await estimateOf(pointsOn(link, 10_000).pipe(awgn({ snrDb: 10 }), estimator));
    const error = estimate.map((value, i) => (i % 2 ? value : value - 1));
    for (const [k, share] of [
      [-6, 1],
      [2, 5 / 9],
      [-2, 1 / 2],
    ])
      expect(Math.abs(meanPower(pick(error, link, [k])) / (0.1 * share) - 1)).toBeLessThan(0.04);
  });

  test("in flat fading, Wiener's filter of P pilots has the error σ² / (P + σ²)", async () => {
    const spec = { ...link, subcarriers: [[1, 7]], spacingHz: 15 };
    const faded = pointsOn(spec, 10_000).pipe(ifft(), cpInsert(), evaChannel(), fftDemod(), awgn({ snrDb: 0 }));
    const estimated = faded.pipe(channelEstimator({ maxDelay: 0 }));
    const error = addScaled(await collect(estimated, 'response'), -1, await estimateOf(estimated));
    expect(Math.abs(meanPower(error) * (3 + 1) - 1)).toBeLessThan(0.04);
  });

  test.each([0, 77, 154])("Wiener's filter follows an echo %d samples late", async (delay) => {
    const echo = still((k) => (-2 * Math.PI * k * delay) / 2048);
    const estimated = pointsOn({ preset: 'paper', pilots: 6 }, 1).pipe(echo, channelEstimator());
    expectClose(await estimateOf(estimated), await collect(estimated, 'response'), 1e-3);
  });

  test.each(['wiener', 'linear'])('%s never reaches across a gap, and is the same for any split', async (name) => {
    const estimator = channelEstimator({ interpolation: name, maxDelay: 0 });
    const stepped = pointsOn({ ...link, pilots: [3, -5, -4] }, 9).pipe(still((k) => Math.sign(k)));
    expectClose(await estimateOf(stepped.pipe(estimator)), await collect(stepped, 'response'), 1e-5);
    await testBlock(stepped.pipe(awgn({ snrDb: 5 })), estimator);
  });

  test.each([
    [smallLink, 'has no pilots'],
    [{ ...link, pilots: [3] }, 'from -9 to -1 has no pilot'],
  ])('missing pilots are refused', (spec, message) =>
    expect(collect(pointsOn(spec, 1).pipe(channelEstimator()))).rejects.toThrow(message),
  );
});

describe('the receiver', () => {
  test('one pilot in flat fading gives the BER of differential BPSK, 1 / (2 (1 + SNR))', async () => {
    const set = {
      link: { fftSize: 4, cpLength: 0, subcarriers: [[0, 1]], spacingHz: 15, modulation: 'bpsk', pilots: [0] },
      'bits.symbols': 40_000,
      smooth: 'bypass',
      'noise.ebN0Db': 10,
      'estimate.interpolation': 'linear',
    };
    const { ber } = (await runFlowgraph(example('pilots'), { set })).results.ber;
    expect(Math.abs(ber - 1 / 22)).toBeLessThan(4 * Math.sqrt(1 / 22 / 40_000));
  });

  test('EVM leaves pilots out, and counts the error of the estimate', async () => {
    const spec = { ...link, subcarriers: [[1, 7]], pilots: 2 };
    const estimated = pointsOn(spec, 10_000).pipe(awgn({ snrDb: 30 }), channelEstimator({ interpolation: 'linear' }));
    const result = await lastValueFrom(estimated.pipe(equalizer(), evmSink()));
    expect(result.subcarriers).toEqual([2, 4, 6]);
    expect(Math.abs(result.sinrDb - (30 - decibels(1.5)))).toBeLessThan(0.15);
  });

  test('mmse gives H* r / (|H|² + σ²), and must know the noise', async () => {
    const faded = pointsOn('paper', 2).pipe(ifft(), cpInsert(), evaChannel(), fftDemod());
    const noisy = faded.pipe(awgn({ snrDb: 10 }));
    const [r, h] = [await collect(noisy), await collect(noisy, 'response')];
    const weights = h.map((value, i) => (i % 2 ? -value : value) / (value ** 2 + h[i ^ 1] ** 2 + 0.1));
    const mmse = equalizer({ method: 'mmse' });
    expectClose(await collect(noisy.pipe(mmse)), multiply(r, weights, weights), 1e-12);
    await expect(collect(faded.pipe(mmse))).rejects.toThrow('noiseVariance');
  });

  test('nc-recovery takes the pilots as known', async () => {
    const points = pointsOn({ preset: 'paper', modulation: 'bpsk', pilots: 6 }, 20);
    expectClose(await collect(points.pipe(ncPrecoder({ order: 1 }), ncRecovery())), await collect(points), 1e-9);
  });

  test('chargePilots raises the noise by used subcarriers over those with data', async () => {
    const points = pointsOn(link, 3);
    const noiseOf = async (chargePilots) =>
      meanPower(addScaled(await collect(points), -1, await collect(points.pipe(awgn({ ebN0Db: 5, chargePilots })))));
    expect((await noiseOf(true)) / (await noiseOf(false))).toBeCloseTo(16 / 9, 9);
  });
});

describe('exact analysis', () => {
  test('agrees with simulation', () => expectAnalysisMatchesSimulation(link, { type: 'nc-precoder', order: 1 }));

  test.each([
    [{}, 'estimates the channel'],
    [{ channel: 'bypass', noise: 'bypass' }, 'estimates the channel'],
    [{ estimate: 'bypass', 'equalize.method': 'mmse' }, 'mmse'],
  ])('declines %j', (set, reason) => {
    const { results } = analyzeFlowgraph(example('pilots'), { set, onWarning: () => {} });
    expect(results.ber.unavailable).toContain(reason);
  });
});
