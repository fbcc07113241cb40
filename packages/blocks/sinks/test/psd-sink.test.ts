import { bitSource, cpInsert, ifft, mapper, psdSink } from '@ncflow/all';
import { spectralWindows } from '@ncflow/dsp';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { range, smallLink, sourceOf, testBlock } from '#testing';

const RATE = 64 * 15_000;
const tone = (cycles, length) =>
  Float64Array.from(
    range(length).flatMap((n) => [3 * Math.cos(2 * Math.PI * cycles * n), 3 * Math.sin(2 * Math.PI * cycles * n)]),
  );
const psdOf = (samples, params) => lastValueFrom(sourceOf('samples', samples, smallLink, 0).pipe(psdSink(params)));

test.each(spectralWindows)('the density integrates to the power with a %s window', async (window) => {
  const { densityDb } = await psdOf(tone(0.1234, 1000), { segment: 100, window });
  expect((densityDb.reduce((sum, db) => sum + 10 ** (db / 10), 0) * RATE) / 100).toBeCloseTo(9, 10);
});

test.each([
  [64, 5],
  [64, 0],
  [64, -32],
  [45, -7],
  [45, 22],
])('in a segment of %i, a tone in bin %i shows there', async (segment, bin) => {
  const { frequencyHz, densityDb } = await psdOf(tone(bin / segment, 500), { segment });
  expect(frequencyHz).toEqual(frequencyHz.toSorted((a, b) => a - b));
  expect(frequencyHz[densityDb.indexOf(Math.max(...densityDb))]).toBeCloseTo((bin * RATE) / segment, 6);
  // A periodic Hann window spreads a tone over a noise bandwidth of exactly 1.5 bins.
  expect(Math.max(...densityDb)).toBeCloseTo(10 * Math.log10((9 * segment) / (1.5 * RATE)), 9);
});

test('samples that fill no segment are reported', async () => {
  expect(await psdOf(tone(0, 250), { segment: 100, overlap: 40 })).toMatchObject({ segments: 3, samplesLeftOver: 30 });
  await expect(psdOf(tone(0, 99), { segment: 100 })).rejects.toThrow(/"segment": only 99 samples came/);
  await expect(psdOf(tone(0, 500), { segment: 100, overlap: 100 })).rejects.toThrow(/"overlap": 100 leaves no step/);
});

test('silence stays JSON', async () => {
  const result = await psdOf(new Float64Array(64), { segment: 8 });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});

test('any split gives the same', () =>
  testBlock(
    bitSource({ link: smallLink, symbols: 70 }).pipe(mapper(), ifft(), cpInsert()),
    psdSink({ segment: 200, overlap: 150 }),
  ));
