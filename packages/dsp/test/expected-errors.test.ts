import { expect, test } from 'vitest';
import { range } from '#testing';
import { erfc, sumGaussianTails } from '../src/gaussian-tail.js';
import { createConstellation, createExpectedErrors, createRandom } from '../src/index.js';

// From SciPy's norm.sf.
test.each([
  [-3.3, 0.9995165758576162],
  [0, 0.5],
  [0.0039, 0.4984441290505683],
  [1.2345, 0.10850832336267019],
  [2.83, 0.0023274002067315515],
  [4.9, 4.791832765903185e-7],
  [7.0351, 9.95590726357193e-13],
  [8.1, 2.747959392398221e-16],
  [20.0039, 2.5464908702884183e-89],
  [36.5, 5.544725713074213e-292],
])('Q(%f)', (z, tail) => {
  const found = sumGaussianTails(Float64Array.of(z), Float64Array.of(1), 1, 1);
  expect(Math.abs(found / tail - 1)).toBeLessThan(z < 7.1 ? 1e-12 : 1e-7);
});

/** The chance of each decision region of each axis, times the bits that the real demapper gets wrong in it. */
function byRegions(bitsPerPoint, bits, sent, received, deviation) {
  const levels = 2 ** (bitsPerPoint / 2);
  const step = 2 / Math.sqrt((2 * (levels ** 2 - 1)) / 3);
  const tail = (distance) => erfc(Math.abs(distance) / deviation / Math.SQRT2) / 2;
  let errors = 0;
  for (const axis of [0, 1]) {
    for (const level of range(levels)) {
      const centre = (level - (levels - 1) / 2) * step;
      const [from, to] = [centre - step / 2 - received[axis], centre + step / 2 - received[axis]];
      const [below, above] = [level > 0 ? tail(from) : 0, level < levels - 1 ? tail(to) : 0];
      const isInside = (level === 0 || from < 0) && (level === levels - 1 || to > 0);
      const decided = createConstellation(bitsPerPoint).demap(sent.with(axis, centre), new Uint8Array(bitsPerPoint));
      errors +=
        (isInside ? 1 - below - above : Math.abs(below - above)) * decided.filter((bit, i) => bit !== bits[i]).length;
    }
  }
  return errors;
}

test.each([2, 4, 6, 8, 10])(
  '%i bits a point: every decision region counts, for points near and far',
  (bitsPerPoint) => {
    const random = createRandom('regions');
    const variances = [3e-2, 10, 1, 0.1].map((variance) => variance / 2 ** bitsPerPoint).concat(3);
    const expected = createExpectedErrors(bitsPerPoint, variances, 1);
    for (const trial of range(20)) {
      const bits = Uint8Array.from(range(bitsPerPoint), () => Number(random.uniform() < 0.5));
      const sent = createConstellation(bitsPerPoint).map(bits, new Float64Array(2));
      const received = sent.map((value) => value + (random.uniform() - 0.5) * (trial % 2 ? 3 : 0.02));
      const [clearness, errors] = [0.5 + random.uniform(), new Float64Array(variances.length)];
      expected.add(received, sent, 0, clearness);
      expected.flush(errors);
      for (const [i, variance] of variances.entries()) {
        const truth = byRegions(bitsPerPoint, bits, sent, received, Math.sqrt(variance / 2) / clearness);
        expect(Math.abs(errors[i] / truth - 1)).toBeLessThan(1e-7);
      }
    }
  },
);
