import { createFft, createOfdmTransform, createTappedDelayLine } from '@ncflow/dsp';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyLink, directDft, expectClose, randomVector, range } from '#testing';

test.each([2, 3, 4, 8, 12, 64, 96, 127, 1000, 1536, 2048])('an FFT of %i agrees with a direct DFT', (size) => {
  const x = randomVector(2 * size);
  expectClose(createFft(size)(x, new Float64Array(2 * size)), directDft(x, range(size)), 1e-12);
});

test('the OFDM transform is the unitary DFT on the used subcarriers, and its own inverse', () => {
  fc.assert(
    fc.property(anyLink, ({ fftSize, carriers }) => {
      const transform = createOfdmTransform(fftSize, carriers);
      const points = randomVector(2 * carriers.length);
      const samples = transform.modulate(points, new Float64Array(2 * fftSize));
      const spectrum = directDft(samples, range(fftSize, -Math.floor(fftSize / 2))).map(
        (value) => value / Math.sqrt(fftSize),
      );
      const expected = new Float64Array(2 * fftSize);
      for (const [i, k] of carriers.entries())
        expected.set(points.subarray(2 * i, 2 * i + 2), 2 * (k + Math.floor(fftSize / 2)));
      expectClose(spectrum, expected, 1e-13);
      expectClose(transform.demodulate(samples, new Float64Array(points.length)), points, 1e-13);
    }),
  );
});

test('a delay line reaches back across calls, and a zero delay adds no latency', () => {
  const line = createTappedDelayLine([0, 3]);
  const gains = Float64Array.of(2, 0, 0, 1);
  const filter = (...input) => [...line.filter(Float64Array.from(input), gains, new Float64Array(input.length))];
  expect(filter(1, 5)).toEqual([2, 10]);
  expect(filter(0, 0, 0, 0, 0, 0, 0, 0)).toEqual([0, 0, 0, 0, -5, 1, 0, 0]);
});
