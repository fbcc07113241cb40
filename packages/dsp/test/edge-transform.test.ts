import { createEdgeTransform } from '@ncflow/dsp';
import fc from 'fast-check';
import { test } from 'vitest';
import { expectClose, randomVector } from '#testing';
import { portably } from '../src/simd/kernels.js';

function byDefinition(values, from, to, sign, size) {
  const out = new Float64Array(2 * to.length);
  for (const [j, b] of to.entries()) {
    for (const [i, a] of from.entries()) {
      const angle = (sign * 2 * Math.PI * ((a * b) % size)) / size;
      const [cos, sin] = [Math.cos(angle) / Math.sqrt(size), Math.sin(angle) / Math.sqrt(size)];
      out[2 * j] += values[2 * i] * cos - values[2 * i + 1] * sin;
      out[2 * j + 1] += values[2 * i] * sin + values[2 * i + 1] * cos;
    }
  }
  return out;
}

const cases = fc.record({
  size: fc.constantFrom(128, 250, 1536, 2048),
  carriers: fc.uniqueArray(fc.integer({ min: -60, max: 40 }), { minLength: 1, maxLength: 90, size: 'max' }),
  first: fc.integer({ min: -200, max: 50 }),
  length: fc.integer({ min: 1, max: 128 }),
});

test.each([
  ['the kernels', (work) => work()],
  ['plain JavaScript', portably],
])('a few samples and any subcarriers are each added their DFT, by %s', (_, run) => {
  fc.assert(
    fc.property(cases, ({ size, carriers, first, length }) =>
      run(() => {
        const [ascending, times] = [carriers.toSorted((a, b) => a - b), Array.from({ length }, (_, i) => first + i)];
        const { addPoints, addSamples } = createEdgeTransform(size, ascending, first, length);
        const [points, samples] = [randomVector(2 * carriers.length), randomVector(2 * length, 'samples')];
        const plus = (sum, start) => sum.map((value, i) => value + start[i]);
        expectClose(
          addPoints(samples, points.slice()),
          plus(byDefinition(samples, times, ascending, -1, size), points),
          1e-12,
        );
        expectClose(
          addSamples(points, samples.slice()),
          plus(byDefinition(points, ascending, times, 1, size), samples),
          1e-12,
        );
      }),
    ),
  );
});
