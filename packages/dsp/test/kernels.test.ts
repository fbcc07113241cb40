import * as dsp from '@ncflow/dsp';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyLink, directDft, expectClose, randomVector, range } from '#testing';
import { createOfdmTransform } from '../src/ofdm-transform.js';
import { portably, simd } from '../src/simd/kernels.js';
import { edges, LAYERS } from '../src/ziggurat.js';

const floats = (length) => new Float64Array(length);
const upTo = (max, min = 1) => fc.integer({ min, max });
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 40 });
/** The signal in pieces of those many samples, and then the rest. */
const split = (signal, counts) => {
  let at = 0;
  return [...counts, signal.length].map((count) => {
    at += 2 * count;
    return signal.subarray(at - 2 * count, at);
  });
};
/** Σ a·b over pairs of complex numbers. */
const sumOfProducts = (pairs) =>
  pairs.reduce(([re, im], [[a, b], [c, d]]) => [re + a * c - b * d, im + a * d + b * c], [0, 0]);
const at = (x, n) => [x[2 * n] ?? 0, x[2 * n + 1] ?? 0];
const isForcedPortable = process.env.NCFLOW_KERNELS === 'portable';

test('the kernels are on unless switched off', () => {
  expect(simd() === undefined).toBe(isForcedPortable);
  expect(portably(simd)).toBeUndefined();
});

describe.each([
  ['SIMD', (work) => work()],
  ['portable', portably],
])('on the %s path', (_, on) => {
  test('every small FFT is the DFT', () => {
    for (const size of [...range(50, 1), 81, 162, 384]) {
      const x = randomVector(2 * size);
      expectClose(
        on(() => dsp.createFft(size)(x, floats(2 * size))),
        directDft(x, range(size)),
        1e-13,
      );
    }
  });

  test('products are their formulas, and leave alone what lies past their end', () =>
    check(upTo(40), upTo(33), upTo(45), (rows, columns, length) => {
      const matrix = { rows, columns, data: randomVector(2 * rows * columns) };
      const entry = (row, column) => at(matrix.data, column * rows + row);
      const [x, y, start] = [
        randomVector(2 * columns, 'x'),
        randomVector(2 * rows, 'y'),
        randomVector(2 * length, 'start'),
      ];
      const product = range(length).flatMap((row) =>
        sumOfProducts([
          [at(start, row), [1, 0]],
          ...range(row < rows ? columns : 0).map((c) => [entry(row, c), at(x, c)]),
        ]),
      );
      const adjoint = range(columns).flatMap((c) =>
        sumOfProducts(range(rows).map((row) => [[entry(row, c)[0], -entry(row, c)[1]], at(y, row)])),
      );
      expectClose(
        on(() => dsp.multiplyAdd(matrix, x, start.slice())),
        product,
        1e-14,
      );
      expectClose(
        on(() => dsp.multiplyAdjoint(matrix, y, floats(2 * columns))),
        adjoint,
        1e-14,
      );
    }));

  test('the response of paths is its formula, on bins with and without their mirror images', () =>
    check(
      fc.uniqueArray(upTo(7, -8), { minLength: 1 }),
      fc.array(upTo(20, 0), { minLength: 1 }),
      upTo(3, 0),
      (bins, delays, sets) => {
        const paths = delays.map((first) => ({ first, weights: [0.75, -0.25], error: 0 }));
        const [gains, responses] = [randomVector(2 * sets * paths.length), floats(2 * sets * bins.length).fill(7)];
        const tap = (k, delay, weight) => [Math.cos, Math.sin].map((part) => weight * part((-Math.PI * k * delay) / 8));
        const responseOf = (set, k) =>
          sumOfProducts(
            paths.flatMap(({ first, weights }, path) =>
              weights.map((weight, i) => [at(gains, set * paths.length + path), tap(k, first + i, weight)]),
            ),
          );
        on(() => dsp.createPathResponse(16, bins, paths)(gains, responses));
        expectClose(
          responses,
          range(sets).flatMap((set) => bins.flatMap((k) => responseOf(set, k))),
          1e-13,
        );
      },
    ));

  test('a quotient is 0 where the divisor is', () => {
    const [a, b] = [Float64Array.of(-5, 10, 1, 1, 3, 0), Float64Array.of(3, 4, 0, 0, 0, 2)];
    expectClose(
      on(() => dsp.divide(a, b, a)),
      [1, 2, 0, 0, 0, -1.5],
      1e-15,
    );
  });

  test('a delay line is a convolution, however the signal is split', () =>
    check(fc.array(upTo(30, 0), { minLength: 1 }), fc.array(upTo(20, 0)), (delays, counts) => {
      const [x, gains] = [randomVector(150), randomVector(2 * delays.length, 'gains')];
      const line = on(() => dsp.createTappedDelayLine(delays));
      expectClose(
        split(x, counts).flatMap((piece) => [...line.filter(piece, gains, floats(piece.length))]),
        range(75).flatMap((n) => sumOfProducts(delays.map((delay, i) => [at(gains, i), at(x, n - delay)]))),
        1e-14,
      );
    }));

  test("Welch's sum is that of direct DFTs, however the signal is split", () =>
    check(upTo(27, 2), upTo(26, 0), fc.array(upTo(40, 0)), (size, shared, counts) => {
      const [x, window, overlap] = [randomVector(200), randomVector(size, 'window'), shared % size];
      const welch = on(() => dsp.createWelch(window, overlap));
      for (const piece of split(x, counts)) welch.add(piece);
      const starts = range(101 - size).filter((start) => start % (size - overlap) === 0);
      const spectra = starts.map((start) =>
        directDft(
          x.slice(2 * start, 2 * (start + size)).map((value, i) => value * window[i >> 1]),
          range(size),
        ),
      );
      const energy = Math.hypot(...window) ** 2;
      const { power, ...counted } = welch.sums();
      expectClose(
        power,
        range(size).map((k) => Math.hypot(...spectra.flatMap((s) => at(s, k))) ** 2 / energy),
        1e-12,
      );
      expect(counted).toEqual({ segments: starts.length, samplesLeftOver: 100 - size - starts.at(-1) });
    }));

  test('errors are counted run by run, up to the length', () =>
    check(upTo(70), upTo(4), upTo(80, 0), (run, runs, padding) => {
      const [a, b] = ['a', 'b'].map((key) => dsp.fillBits(dsp.createRandom(key), new Uint8Array(run * runs)));
      const length = Math.max(0, a.length - padding);
      const expected = range(runs).map((i) => range(run, i * run).filter((n) => n < length && a[n] !== b[n]).length);
      expect(on(() => dsp.countErrors(a, b, run, length))).toEqual(expected);
    }));
});

test.each([4096, 6144, 10_007, 32_768, 3 * 2 ** 15])('both paths give the same FFT of %i', (size) => {
  const transform = () => dsp.createFft(size)(randomVector(2 * size), floats(2 * size));
  expectClose(transform(), portably(transform), 1e-13 * Math.sqrt(size));
});

test.skipIf(isForcedPortable).each([16, 32, 48, 64, 128, 2048, 4096])(
  "a periodogram of %i is the FFT's, to the last bit",
  (size) => {
    const [x, window] = [randomVector(2 * size), randomVector(size, 'window')];
    const welch = dsp.createWelch(window, 0);
    welch.add(x);
    const spectrum = dsp.createFft(size)(
      x.map((value, i) => value * window[i >> 1]),
      floats(2 * size),
    );
    const energy = dsp.energyOf(window);
    expect([...welch.sums().power]).toEqual(
      range(size).map((k) => dsp.energyOf(Float64Array.from(at(spectrum, k))) / energy),
    );
  },
);

test('both paths give the same OFDM transform, pruned or not', () => {
  const compare = ({ fftSize, carriers }) => {
    const bothWays = () => {
      const { modulate, demodulate } = dsp.createOfdmTransform(fftSize, carriers);
      const [points, samples] = [randomVector(2 * carriers.length), randomVector(2 * fftSize, 'samples')];
      return [...modulate(points, floats(samples.length)), ...demodulate(samples, floats(points.length))];
    };
    expectClose(bothWays(), portably(bothWays), 1e-13);
  };
  check(anyLink, compare);
  for (const fftSize of [1536, 2048, 8192]) {
    for (const carriers of [[5], range(256, -128), range(301, -150), [-512, 0, 1, 256]]) compare({ fftSize, carriers });
  }
});

test.each([2, 4, 6, 8, 10])('both paths map and decide alike with %i bits to a point', (bitsPerPoint) => {
  const bits = dsp.fillBits(dsp.createRandom('bits'), new Uint8Array(1001 * bitsPerPoint));
  const points = Float64Array.of(0, -0, 1e300, -1e300, ...randomVector(1998).map((value) => 1.5 * value));
  const bothWays = () => {
    const { map, demap } = dsp.createConstellation(bitsPerPoint);
    return [map(bits, floats(2002)), demap(points, new Uint8Array(bits.length))];
  };
  expect(bothWays()).toEqual(portably(bothWays));
});

test('noise is the same to the last bit on both paths, however the signal is split', () => {
  const signal = randomVector(60_000);
  const noisy = (counts) => {
    const noise = dsp.createGaussianNoise(dsp.createRandom('noise'));
    return split(signal.slice(), counts).flatMap((piece) => [...noise.add(piece, 0.3, piece)]);
  };
  expectClose(
    noisy([1, 0, 9, 2049, 7]),
    portably(() => noisy([])),
    0,
  );
});

test("the ziggurat's layers all have the area of the lowest with its tail", () => {
  const density = (x) => Math.exp((-x * x) / 2);
  // Laplace's continued fraction for ∫_r^∞ f / f(r).
  const millsRatio = 1 / range(200, 1).reduceRight((rest, n) => edges[1] + n / rest, edges[1]);
  const area = density(edges[1]) * (edges[1] + millsRatio);
  const areas = range(LAYERS).map((i) => edges[i] * (density(edges[i + 1]) - (i > 0 ? density(edges[i]) : 0)));
  expectClose(
    areas.map((each) => each / area),
    range(LAYERS).fill(1),
    1e-10,
  );
});

test("each run of bits is the generator's words, lowest bit first", () => {
  const random = dsp.createRandom('runs');
  const run = () =>
    [random.word(), random.word()].flatMap((word) => range(32).map((i) => (word >>> i) & 1)).slice(0, 39);
  expect([...dsp.fillBits(dsp.createRandom('runs'), new Uint8Array(78), 39)]).toEqual([...run(), ...run()]);
});

test.skipIf(isForcedPortable)('memory stops growing, and a dropped table comes back', () => {
  const fft = dsp.createFft(64);
  const spectrum = () => fft(randomVector(128), floats(128));
  const before = spectrum();
  const churn = () => {
    for (let i = 0; i < 100; i++) {
      dsp.multiplyAdjoint({ rows: 2 ** 10, columns: 16, data: floats(2 ** 15) }, floats(2 ** 11), floats(32));
    }
    return simd().byteLength;
  };
  expect(churn()).toBe(churn());
  expect(spectrum()).toEqual(before);
});

test.each([64, 100, 1536, 2048])('a transform of %i states the same cost on either back end', (size) => {
  const count = () => createOfdmTransform(size, [-8, -3, 1, 2, 7]).operations;
  expect(portably(count)).toBe(count());
});
