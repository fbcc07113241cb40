import {
  bitSource,
  cpInsert,
  defineBlock,
  fftDemod,
  frequencyOffset,
  ifft,
  mapper,
  quantizer,
  rappAmplifier,
  runFlowgraph,
} from '@ncflow/all';
import { addScaled, multiply, phasors } from '@ncflow/dsp';
import { expect, onTestFinished, test, vi } from 'vitest';
import { collect, decibels, example, expectClose, meanPower, range, smallLink, sourceOf, testBlock } from '#testing';

const ofdm = (link, symbols) => bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert());
const loose = (values) => sourceOf('samples', Float64Array.from(values), smallLink, 0);
const tone = (hertz, length) => phasors(range(length).map((n) => (2 * Math.PI * hertz * n) / 960e3));

test.each([0.5, 2, 3, 1000])("the amplifier follows Rapp's curve at p = %d, and keeps the phase", async (p) => {
  // 16 subcarriers of 64 have a power of 1/4, so 16 times that saturates at an amplitude of 2.
  const amplifier = rappAmplifier({ backOffDb: decibels(16), smoothness: p });
  const levels = [0, 1e-9, 1, 2, 2.5];
  const polar = (level) => [0.6 * level, -0.8 * level];
  const expected = levels.map((a) => a / (1 + (a / 2) ** (2 * p)) ** (1 / (2 * p)));
  const output = await collect(loose([...levels, 1e15].flatMap(polar)).pipe(amplifier));
  expectClose(output, [...expected, 2].flatMap(polar), 1e-13);
});

test('a recording needs its power to be given', async () => {
  const batches = () => [{ data: Float64Array.of(10, 0), symbolCount: 0 }];
  const create = () => ({ stream: { sampleRateHz: 1e6 }, batches });
  const recording = defineBlock({ type: 'recording', output: 'samples', create })();
  await expect(collect(recording.pipe(rappAmplifier({ backOffDb: 5 })))).rejects.toThrow(/inputPowerDb.*mean power/);
  const amplifier = rappAmplifier({ backOffDb: 5, inputPowerDb: 15, smoothness: 1 });
  expectClose(await collect(recording.pipe(amplifier)), [10 / Math.SQRT2, 0], 1e-13);
});

test.each([8, 12, 24])('%d bits leave an error of Δ²/12, which is 6.02 dB a bit', async (bits) => {
  const samples = ofdm('paper', 30);
  const error = addScaled(await collect(samples), -1, await collect(samples.pipe(quantizer({ bits, backOffDb: 14 }))));
  expect(Math.abs(decibels(1 / 8 / meanPower(error)) - (6.0206 * bits + 1.761 - 14))).toBeLessThan(0.05);
});

test('the quantizer clips, and says how often', async () => {
  const printed = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const samples = loose([0.1, -0.1, 0.6, -0.99, 7, -7, 0.3, -1.01]);
  const output = await collect(samples.pipe(quantizer({ bits: 2, backOffDb: 0, inputPowerDb: 0 })));
  expect([...output]).toEqual([0.25, -0.25, 0.75, -0.75, 0.75, -0.75, 0.25, -0.75]);
  expect(printed.mock.calls).toEqual([[expect.stringContaining('clipped 2 of 4 samples')]]);
});

test.each([1234.5, -7e4])('a tone moves by %d Hz', async (offsetHz) => {
  const output = await collect(loose(tone(5e3, 3000)).pipe(frequencyOffset({ offsetHz })));
  expectClose(output, tone(5e3 + offsetHz, 3000), 1e-11);
});

test('the phase is exact after 10^10 samples', async () => {
  const [firstSymbol, offsetHz] = [2 ** 28 + 1, 400_001];
  const batches = () => [{ data: tone(0, 76), symbolCount: 1, firstSymbol }];
  const late = defineBlock({ type: 'late', output: 'samples', create: () => ({ batches }) })({ link: smallLink });
  // A whole number of hertz repeats each second.
  const angles = range(76, 76 * firstSymbol).map((n) => (2 * Math.PI * (((n % 960e3) * offsetHz) % 960e3)) / 960e3);
  expectClose(await collect(late.pipe(frequencyOffset({ offsetHz }))), phasors(angles), 1e-14);
});

test('an offset of ε spacings leaves an SIR of sinc²ε / (1 − sinc²ε)', async () => {
  const [epsilon, size, symbols] = [0.1, 256, 400];
  const link = { ...smallLink, fftSize: size, cpLength: 0, subcarriers: [[-128, 127]], modulation: 'qpsk' };
  const points = ofdm(link, symbols).pipe(frequencyOffset({ offsetHz: epsilon * 15e3 }), fftDemod());
  const sinc = Math.sin(Math.PI * epsilon) / (Math.PI * epsilon);
  const common = range(size * symbols).map((i) => 2 * Math.PI * epsilon * (Math.floor(i / size) + 0.5 - 0.5 / size));
  const sent = await collect(points, 'points');
  const error = addScaled(multiply(sent, phasors(common), sent), -sinc, await collect(points));
  expect(Math.abs(decibels(meanPower(error) / (1 - sinc ** 2)))).toBeLessThan(0.05);
});

test('an offset that would alias is refused', () =>
  expect(collect(loose([1, 0]).pipe(frequencyOffset({ offsetHz: 5e5 })))).rejects.toThrow('±480000 Hz'));

test.each([
  ['rapp-amplifier', rappAmplifier({ backOffDb: 3 })],
  ['quantizer', quantizer({ bits: 6 })],
  ['frequency-offset', frequencyOffset({ offsetHz: 777.7 })],
])('%s gives the same for any split', (_, block) =>
  testBlock(ofdm({ ...smallLink, cpLength: [16, 12, 12] }, 70), block),
);

test("in the example, the DAC's white noise sets the ACLR, and the amplifier lowers it", async () => {
  const { results } = await runFlowgraph(example('hardware'), { set: { 'bits.symbols': 100 } });
  expect(results.ideal.upperDb).toBeGreaterThan(120);
  expect(Math.abs(results['after-dac'].upperDb - (6.0206 * 14 + 1.761 - 14 + decibels(8)))).toBeLessThan(0.15);
  expect(results['after-amplifier'].upperDb).toBeLessThan(results['after-dac'].upperDb - 10);
});
