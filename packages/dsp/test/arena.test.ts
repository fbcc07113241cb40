import * as dsp from '@ncflow/dsp';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomVector, range } from '#testing';
import { ARENA_BYTES } from '../src/simd/arena.js';
import { simd } from '../src/simd/kernels.js';

const MARGIN = 8;
const upTo = (max, min = 1) => fc.integer({ min, max });

/** A copy in the kernels' memory, between margins that no kernel may touch. */
function resident(values, margins = []) {
  const { buffer, byteOffset } = dsp.claimPlot(8 * (values.length + 2 * MARGIN));
  const whole = new Float64Array(buffer, byteOffset, values.length + 2 * MARGIN).fill(7);
  whole.set(values, MARGIN);
  margins.push(whole.subarray(0, MARGIN), whole.subarray(-MARGIN));
  return whole.subarray(MARGIN, -MARGIN);
}

describe.skipIf(!simd())("arrays in the kernels' memory", () => {
  const jobs = {
    divide: (x, out) => dsp.divide(x, randomVector(x.length, 'divisor'), out),
    multiply: (x, out) => dsp.multiply(x, x, out),
    'a scaled sum': (x, out) => dsp.addScaled(x, 0.3, x, out),
    noise: (x, out) => dsp.createGaussianNoise(dsp.createRandom('noise')).add(x, 0.3, out),
    'a delay line': (x, out) => {
      const line = dsp.createTappedDelayLine([0, 3, 10]);
      line.filter(x, randomVector(6), out);
      return line.filter(x, randomVector(6), out);
    },
    modulate: (x, out) => dsp.createOfdmTransform(x.length / 2, [0]).modulate(x.subarray(0, 2), out),
    Welch: (x) => {
      const welch = dsp.createWelch(randomVector(8), 3);
      for (const _ of range(3)) welch.add(x);
      return welch.sums().power;
    },
  };

  test.each(Object.entries(jobs))('%s gives the same bits there, in place too, and stays in bounds', (_, job) =>
    fc.assert(
      fc.property(upTo(40), fc.boolean(), fc.boolean(), fc.boolean(), (length, isInPlace, ...areResident) => {
        const margins = [];
        const run = (...places) => {
          const [x, out] = places.map((place) => place(randomVector(2 * length), margins));
          return [[...job(x, isInPlace ? x : out)], [...x]];
        };
        const asItIs = (values) => values;
        expect(run(...areResident.map((is) => (is ? resident : asItIs)))).toEqual(run(asItIs, asItIs));
        expect(margins.flatMap((margin) => [...margin]).filter((value) => value !== 7)).toEqual([]);
      }),
      { seed: 1, numRuns: 40 },
    ),
  );

  test('outlive a call that needs more memory than there is', () => {
    const [x, out] = [resident([3, 4]), resident([0, 0])];
    const columns = 2 * Math.ceil(simd().byteLength / 32);
    const data = new Float64Array(2 * columns).fill(1);
    const product = dsp.multiplyAdjoint({ rows: 1, columns, data }, x, new Float64Array(2 * columns));
    expect([...product.subarray(-2)]).toEqual([7, 1]);
    expect(dsp.isInKernels(x)).toBe(false);
    expect([...dsp.divide(x, Float64Array.of(0, 1), out)]).toEqual([4, -3]);
  });

  test('get the result of a call in which the memory moves after their place was taken', () => {
    const out = resident([1, 2]);
    const space = simd();
    const { addScaled } = space.begin();
    const at = space.update(out);
    space.reserve(space.byteLength);
    addScaled(at, 2, at, at, 16);
    expect([...space.take(at, out)]).toEqual([3, 6]);
  });

  test('outlive the arena, which is renewed and does not grow', () => {
    const [x, size] = [resident([3, 4]), simd().byteLength];
    const fft = dsp.createFft(2);
    fft(randomVector(4), new Float64Array(4));
    for (const _ of range(9)) dsp.claimPlot(ARENA_BYTES / 8);
    expect([dsp.isInKernels(x), [...x], simd().byteLength]).toEqual([false, [3, 4], size]);
    expect([...fft(resident([1, 2, 3, 5]), resident([0, 0, 0, 0]))]).toEqual([4, 7, -2, -3]);
  });
});
