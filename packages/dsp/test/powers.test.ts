import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createRandom, powersOf } from '../src/index.js';
import { portably } from '../src/simd/kernels.js';

const noise = (samples, random) => Float64Array.from({ length: 2 * samples }, () => random.uniform() - 0.5);

it('gives the energy and the peak of each run', () => {
  const runs = [Float64Array.of(3, 4, 1, 0), Float64Array.of(0, 1, 0, -2), Float64Array.of(1, 1)];
  expect(powersOf(runs)).toEqual([
    { energy: 26, peak: 25 },
    { energy: 5, peak: 4 },
    { energy: 2, peak: 2 },
  ]);
});

it('rounds in the kernel as in plain JavaScript, however the runs pair up', () => {
  const random = createRandom('powers');
  const property = fc.property(fc.array(fc.constantFrom(0, 1, 37, 40)), (lengths) => {
    const runs = lengths.map((length) => noise(length, random));
    expect(powersOf(runs)).toEqual(portably(() => powersOf(runs)));
  });
  fc.assert(property, { seed: 1 });
});
