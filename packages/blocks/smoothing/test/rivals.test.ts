import {
  berSink,
  bitSource,
  cancellationCarriers,
  cpInsert,
  createLink,
  demapper,
  fftDemod,
  filteredOfdm,
  ifft,
  mapper,
  memorylessPrecoder,
  ncRecovery,
  nullPrecoder,
  symbolsOf,
  wola,
} from '@ncflow/all';
import { addScaled, energyOf } from '@ncflow/dsp';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import {
  anyLink,
  chunksOf,
  collect,
  directDft,
  expectAnalysisMatchesSimulation,
  expectClose,
  mean,
  range,
  smallLink,
  sourceOf,
  testBlock,
} from '#testing';

const pointsOn = (link, symbols = 6) => bitSource({ link, symbols }).pipe(mapper());
const modulate = (points) => points.pipe(ifft(), cpInsert());
const plainOn = (link, symbols?) => modulate(pointsOn(link, symbols));
const eachSymbol = async (samples) =>
  (await chunksOf(samples)).flatMap((chunk) => symbolsOf(chunk.data, chunk, chunk.stream.link));
const forAny = (arbitrary, check) => fc.assert(fc.asyncProperty(anyLink, arbitrary, check), { numRuns: 20 });
const patterned = { ...smallLink, cpLength: [14, 9, 9] };

/** One unit value on each subcarrier in turn, for every symbol of the CP pattern: sums over it are exact means. */
function unitPoints(link) {
  const [count, period] = [link.carriers.length, link.cpPattern.length];
  const data = new Float64Array(2 * count * count * period);
  for (const i of range(count * period)) data[2 * (i * count + Math.floor(i / period))] = 1;
  return sourceOf('subcarriers', data, link, count * period);
}

test('wola overlaps and adds symbols with raised-cosine edges', () =>
  forAny(fc.integer({ min: 2, max: 60 }), async (link, length) => {
    const expected = new Float64Array(2 * (link.sampleCount(0, 6) + length));
    const rise = (u) => Math.sin((Math.PI / 2) * Math.min(1, Math.max(0, u / (length - 1)))) ** 2;
    for (const [i, symbol] of (await eachSymbol(plainOn(link))).entries()) {
      const end = symbol.length / 2;
      for (const at of range(2 * (end + length))) {
        const [u, value] = [at >> 1, symbol[at] ?? symbol[at - 2 * link.fftSize]];
        expected[2 * link.sampleCount(0, i) + at] += (rise(u) - rise(u - end)) * value;
      }
    }
    expectClose(await collect(plainOn(link).pipe(wola({ length }))), expected, 1e-13);
  }));

test('filtered-ofdm is a centred convolution with a windowed sinc for each band, also of a tail', () =>
  forAny(fc.integer({ min: 1, max: 60 }), async (link, delay) => {
    const taps = new Float64Array(4 * delay + 2);
    for (const [first, last] of link.subcarriers) {
      const [width, centre] = [last - first + 1, (first + last) / 2].map((k) => k / link.fftSize);
      for (const [i, n] of range(2 * delay + 1, -delay).entries()) {
        const sinc = n ? Math.sin(Math.PI * width * n) / (Math.PI * n) : width;
        const size = sinc * Math.cos((Math.PI * n) / (2 * delay + 2)) ** 2;
        taps[2 * i] += size * Math.cos(2 * Math.PI * centre * n);
        taps[2 * i + 1] += size * Math.sin(2 * Math.PI * centre * n);
      }
    }
    const gains = directDft(taps, link.carriers, -1, link.fftSize);
    const gain = mean(link.carriers.map((_, i) => Math.hypot(gains[2 * i], gains[2 * i + 1])));
    const input = plainOn(link, 3).pipe(wola({ length: 7 }));
    const x = await collect(input);
    const expected = new Float64Array(x.length + 4 * delay);
    for (let n = 0; n < x.length; n += 2) {
      for (let i = 0; i < taps.length; i += 2) {
        expected[n + i] += (x[n] * taps[i] - x[n + 1] * taps[i + 1]) / gain;
        expected[n + i + 1] += (x[n] * taps[i + 1] + x[n + 1] * taps[i]) / gain;
      }
    }
    const output = input.pipe(filteredOfdm({ taps: 2 * delay + 1, guard: 0, window: 'hann' }));
    expectClose(await collect(output), expected.subarray(2 * delay), 1e-12);
    expect(await collect(output, 'points')).toEqual(await collect(input, 'points'));
  }));

// Kaiser's formula: β = 10 gives ripples of 99 dB, or 1.1e-5, from each edge.
test('the default filter is flat over off-centre bands whose guards overlap, and stops the rest', async () => {
  const link = createLink({
    ...smallLink,
    fftSize: 256,
    subcarriers: [
      [70, 90],
      [95, 125],
    ],
  });
  const impulse = new Float64Array(2 * link.sampleCount(0, 1));
  impulse[256] = 1;
  const response = await collect(sourceOf('samples', impulse, link, 1).pipe(filteredOfdm()));
  const gainAt = (k) => Math.hypot(...directDft(response, [k], -1, 256));
  for (const k of link.carriers) expect(Math.abs(gainAt(k) - 1)).toBeLessThan(3e-5);
  for (const k of range(170, -115)) expect(gainAt(k)).toBeLessThan(3e-5);
});

test('memoryless-precoder brings every symbol and N derivatives to zero at both ends', () =>
  forAny(fc.integer({ min: 0, max: 2 }), async (link, order) => {
    const { fftSize, carriers } = link;
    const symbols = await eachSymbol(modulate(pointsOn(link).pipe(memorylessPrecoder({ order }))));
    for (const [i, symbol] of symbols.entries()) {
      const tones = directDft(symbol.subarray(-2 * fftSize), carriers);
      for (const n of range(order + 1)) {
        const derivative = new Float64Array(2 * fftSize);
        for (const [j, k] of carriers.entries())
          addScaled(
            tones.subarray(2 * j, 2 * j + 2),
            (k / fftSize) ** n,
            derivative.subarray(2 * ((k + fftSize / 2) | 0)),
          );
        expect(energyOf(directDft(derivative, [-link.cpAt(i), fftSize], 1))).toBeLessThan(1e-20);
      }
    }
  }));

test("null-precoder nulls each sampled symbol's spectrum", () =>
  forAny(fc.array(fc.integer({ min: -120, max: 120 }), { minLength: 1, maxLength: 6 }), async (link, quarters) => {
    const nulls = quarters.map((quarter) => quarter / 4);
    for (const symbol of await eachSymbol(modulate(pointsOn(link).pipe(nullPrecoder({ nulls })))))
      expect(energyOf(directDft(symbol, nulls, -1, link.fftSize))).toBeLessThan(1e-20);
  }));

test.each([
  ['two ends of order 1', patterned, memorylessPrecoder({ order: 1 }), 4],
  ['two ends that are one without a CP', { ...smallLink, cpLength: [0, 9] }, memorylessPrecoder({ order: 1 }), 3],
  ['three nulls on each side', patterned, nullPrecoder({ count: 3 }), 6],
  ['a null given twice', patterned, nullPrecoder({ nulls: [20.5, 20.5] }), 1],
  ['a null that is there already', { ...smallLink, cpLength: 0 }, nullPrecoder({ nulls: [20] }), 0],
])('%s cost the least distortion: one point for each condition', async (_, spec, precoder, conditions) => {
  const link = createLink(spec);
  const points = unitPoints(link);
  const error = addScaled(await collect(points), -1, await collect(points.pipe(precoder)));
  expect(energyOf(error) / link.cpPattern.length).toBeCloseTo(conditions, 9);
});

test.each([
  ['memoryless-precoder', memorylessPrecoder({ order: 2 })],
  ['null-precoder', nullPrecoder()],
])('recovery removes most errors of %s, from the first symbol on', async (_, precoder) => {
  const link = { preset: 'paper', cpLength: [160, 144] };
  const sent = (symbols) => pointsOn(link, symbols).pipe(precoder);
  const errors = async (points) => (await lastValueFrom(points.pipe(demapper(), berSink()))).errors;
  expect(await errors(sent(200).pipe(ncRecovery()))).toBeLessThan((await errors(sent(200))) / 5);
  expectClose(await collect(sent(1).pipe(ncRecovery())), await collect(pointsOn(link, 1)), 1e-12);
});

test('cancellation-carriers leaves the data alone, and keeps to its subcarriers and its power', () =>
  forAny(fc.constantFrom(0.001, 0.1), async (link, powerLimit) => {
    const { fftSize, carriers } = link;
    const sent = modulate(unitPoints(link)).pipe(cancellationCarriers({ count: 2, powerLimit }));
    expectClose(await collect(sent.pipe(fftDemod())), await collect(unitPoints(link)), 1e-12);
    const beside = [...new Set(carriers.flatMap((k) => range(5, k - 2)))].filter((k) => !carriers.includes(k));
    expect((await chunksOf(sent))[0].stream.extraCarriers).toBe(beside.length);
    const bodies = (await eachSymbol(sent)).map((symbol) => symbol.subarray(-2 * fftSize));
    const added = mean(bodies.map(energyOf)) - 1;
    expect(mean(bodies.map((body) => energyOf(directDft(body, beside)))) / fftSize).toBeCloseTo(added, 10);
    expect(added).toBeLessThan(powerLimit + 1e-12);
  }));

test.each([0.02, 10])('cancellation within a power of %d meets the conditions of least squares', async (powerLimit) => {
  const link = createLink({ ...smallLink, subcarriers: [[-3, 12]] });
  const frequencies = [...range(6, -11), ...range(6, 15)].flatMap((k) => [k - 0.25, k + 0.25]);
  const sent = plainOn(link).pipe(cancellationCarriers({ count: 1, range: [3, 8], powerLimit }));
  const spectrumOf = (symbol) => directDft(symbol, frequencies, -1, 64);
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  // Along any tone, the leakage's gradient is −μ times that tone's weight, with one μ for all.
  const multipliers = (await eachSymbol(sent)).flatMap((symbol) =>
    [-4, 13].map((k) => {
      const tone = directDft(
        Float64Array.of(0, 0, 1, 0),
        range(76, -12).map((m) => k * m),
        1,
        64,
      );
      return -dot(spectrumOf(tone), spectrumOf(symbol)) / dot(tone.subarray(24), symbol.subarray(24));
    }),
  );
  for (const mu of multipliers) expect(mu).toBeCloseTo(powerLimit === 10 ? 0 : Math.abs(multipliers[0]), 6);
  if (powerLimit === 10) return;
  const units = modulate(unitPoints(link)).pipe(cancellationCarriers({ count: 1, range: [3, 8], powerLimit }));
  expect(mean((await eachSymbol(units)).map((symbol) => energyOf(symbol.subarray(24))))).toBeCloseTo(1.02, 5);
});

test.each([
  ['wola', wola(), plainOn],
  ['filtered-ofdm', filteredOfdm({ taps: 129 }), plainOn],
  ['cancellation-carriers', cancellationCarriers(), plainOn],
  ['memoryless-precoder', memorylessPrecoder({ order: 1 }), pointsOn],
  ['null-precoder', nullPrecoder(), pointsOn],
])('%s gives the same for any split', (_, block, input) => testBlock(input(patterned, 11), block));

test.each([
  { type: 'wola' },
  { type: 'filtered-ofdm', beta: 5 },
  { type: 'cancellation-carriers', count: 2 },
  { type: 'memoryless-precoder', order: 1 },
  { type: 'null-precoder', count: 2 },
])('analysis matches simulation for $type', (scheme) => expectAnalysisMatchesSimulation(patterned, scheme));

const full = { ...smallLink, cpLength: 0, subcarriers: [[-32, 31]] };

test.each([
  [/no room for a cross-fade/, plainOn(full), wola()],
  [/at most 64/, plainOn(smallLink), wola({ length: 65 })],
  [/Use 31 or 33/, plainOn(smallLink), filteredOfdm({ taps: 32 })],
  [/at most 129 taps/, plainOn(smallLink), filteredOfdm({ taps: 131 })],
  [/has no beta/, plainOn(smallLink), filteredOfdm({ window: 'hann', beta: 3 })],
  [/from 5 on/, plainOn(smallLink), cancellationCarriers({ range: [2, 9] })],
  [/no unused subcarrier/, plainOn(full), cancellationCarriers()],
  [/at most 6/, pointsOn(smallLink), memorylessPrecoder({ order: 7 })],
  [/16 nulls need 17/, pointsOn(smallLink), nullPrecoder({ count: 8 })],
  [/beyond the Nyquist/, pointsOn(smallLink), nullPrecoder({ nulls: [2e6] })],
  [/not both/, pointsOn(smallLink), nullPrecoder({ nulls: [20], count: 2 })],
  [/no room beside/, pointsOn(full), nullPrecoder()],
])('bad input is refused with %s', (message, input, block) =>
  expect(collect(input.pipe(block))).rejects.toThrow(message),
);
