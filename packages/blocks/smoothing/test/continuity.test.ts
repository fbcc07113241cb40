import {
  bitSource,
  cpInsert,
  createLink,
  fftDemod,
  ifft,
  mapper,
  ncPrecoder,
  ncRecovery,
  tdSmoother,
} from '@ncflow/all';
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { pipe } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { anyLink, collect, expectClose, meanPower, range, smallLink, testBlock } from '#testing';

const pointsOn = (link, symbols) => bitSource({ link, symbols }).pipe(mapper());
const ofdm = pipe(ifft(), cpInsert());
const order = fc.integer({ min: 0, max: 5 });

/** Taylor coefficients at t = 0 of the polynomial that fits one part of the samples, over t = ±(0…1]. */
function taylor(samples, join, side, span) {
  const offsets = side > 0 ? range(span) : range(span, -span);
  const powers = new Matrix(offsets.map((n) => range(13).map((degree) => (n / span) ** degree)));
  return solve(
    powers,
    new Matrix(offsets.map((n) => [samples[2 * (join + n)] ?? 0, samples[2 * (join + n) + 1] ?? 0])),
  );
}

/** The step in each derivative at a join, measured from the samples alone. */
function steps(samples, join, span) {
  const gap = taylor(samples, join, 1, span).sub(taylor(samples, join, -1, span));
  return range(7).map((n) => Math.hypot(...gap.getRow(n)));
}

describe('the first N derivatives are continuous at every join', () => {
  // Oversampled 32 times, so that a polynomial follows the signal closely on each side of a join.
  const fine = anyLink.map((link) =>
    createLink({ ...link, fftSize: 32 * link.fftSize, cpLength: link.cpPattern.map((cp) => 32 * cp + 5) }),
  );
  const worstSteps = async (link, scheme, joins) => {
    const samples = await collect(pointsOn(link, 4).pipe(scheme));
    const all = joins.map((symbol) => steps(samples, link.sampleCount(0, symbol), 24));
    return range(7).map((n) => Math.max(...all.map((step) => step[n])));
  };
  const expectContinuous = async (link, scheme, n, joins) => {
    const [smoothed, plain] = [await worstSteps(link, scheme, joins), await worstSteps(link, ofdm, joins)];
    for (const derivative of range(n + 1)) expect(smoothed[derivative] / plain[derivative]).toBeLessThan(1e-3);
  };

  test('with the precoder', () =>
    fc.assert(
      fc.asyncProperty(fine, order, (link, n) =>
        expectContinuous(link, pipe(ncPrecoder({ order: n }), ofdm), n, [1, 2, 3]),
      ),
    ));

  test('with the windowed smoother, also from and to silence', () =>
    fc.assert(
      fc.asyncProperty(
        fine,
        order,
        fc.integer({ min: 400, max: 1900 }),
        fc.constantFrom('blackman', 'hann', 'triangular'),
        (link, n, length, window) =>
          expectContinuous(link, pipe(ofdm, tdSmoother({ order: n, length, window })), n, [0, 1, 2, 3, 4]),
      ),
    ));

  test("but not with the paper's matrix, from the second on", async () => {
    const link = createLink({ ...smallLink, fftSize: 2048, cpLength: 144 });
    const scheme = pipe(ofdm, tdSmoother({ order: 2, length: 400, paperMatrix: true }));
    await expectContinuous(link, scheme, 1, [1, 2, 3]);
    await expect(expectContinuous(link, scheme, 2, [1, 2, 3])).rejects.toThrow();
  });
});

test('full-length smoothing equals the precoder', () =>
  fc.assert(
    fc.asyncProperty(anyLink, order, async (link, n) => {
      const precoded = await collect(pointsOn(link, 70).pipe(ncPrecoder({ order: n }), ofdm));
      expectClose(
        await collect(pointsOn(link, 70).pipe(ofdm, tdSmoother({ order: n, length: 'full' }))),
        precoded,
        1e-12,
      );
    }),
  ));

test('any split gives the same', () =>
  fc.assert(
    fc.asyncProperty(anyLink, async (link) => {
      await testBlock(pointsOn(link, 7), pipe(ncPrecoder({ order: 2 }), ncRecovery()));
      for (const length of [40, 'full'])
        await testBlock(pointsOn(link, 7).pipe(ofdm), tdSmoother({ order: 2, length }));
    }),
    { numRuns: 10 },
  ));

test.each([0, 4, 20])('the precoder of order %i distorts by 2(N + 1)/K', async (n) => {
  const [sent, precoded] = [
    await collect(pointsOn('paper', 4000)),
    await collect(pointsOn('paper', 4000).pipe(ncPrecoder({ order: n }))),
  ];
  const ratio = meanPower(precoded.map((value, i) => value - sent[i])) / ((2 * (n + 1)) / 256);
  expect(Math.abs(ratio - 1)).toBeLessThan(5 / Math.sqrt(4000 * (n + 1)));
});

test('recovery gives back the points exactly when its decisions are right, with a CP pattern too', async () => {
  const link = { preset: 'paper', modulation: 'qpsk', cpLength: [160, 144, 144] };
  const recovered = pointsOn(link, 50).pipe(ofdm, tdSmoother({ order: 1, length: 'full' }), fftDemod(), ncRecovery());
  expectClose(await collect(recovered), await collect(pointsOn(link, 50)), 1e-12);
});

test('a smooth signal within the CP leaves the FFT window as it was', async () => {
  expectClose(
    await collect(pointsOn('paper', 9).pipe(ofdm, tdSmoother(), fftDemod())),
    await collect(pointsOn('paper', 9)),
    1e-13,
  );
});

test.each([
  [ncPrecoder({ order: 15 }), /"order": order 15 needs 17 subcarriers, and the link has 16. Use at most 14/],
  [pipe(ofdm, tdSmoother({ order: 16, length: 70 })), /"order": order 16 needs 17 subcarriers/],
  [pipe(ofdm, tdSmoother({ length: 77 })), /"length": 77 is longer than a symbol with its CP. Use at most 76/],
  [pipe(ofdm, tdSmoother({ order: 4, length: 5 })), /5 samples cannot carry order 4. Use at least 6/],
  [pipe(ofdm, tdSmoother({ order: 15, length: 76 })), /dB above the data. Lower the order/],
  [pipe(ofdm, tdSmoother(), tdSmoother()), /straight after ifft and cp-insert/],
  [ncRecovery(), /no precoder or full-length td-smoother comes before it/],
])('what the link cannot carry is refused: %#', async (scheme, message) => {
  await expect(collect(pointsOn(smallLink, 1).pipe(scheme))).rejects.toThrow(message);
});

test('a smooth signal that dwarfs the data is warned of, with its measured peak', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const link = { ...smallLink, cpLength: 64 };
  const [plain, smoothed] = await Promise.all(
    [ofdm, pipe(ofdm, tdSmoother({ order: 12, length: 64 }))].map((scheme) =>
      collect(pointsOn(link, 2000).pipe(scheme)),
    ),
  );
  const added = (u) =>
    meanPower(
      Float64Array.from(
        range(1999, 1).flatMap((i) =>
          [0, 1].map((part) => smoothed[256 * i + 2 * u + part] - plain[256 * i + 2 * u + part]),
        ),
      ),
    );
  const peakDb = 10 * Math.log10(Math.max(...range(64).map(added)) / meanPower(plain));
  expect(Math.abs(Number(warn.mock.calls[0][0].match(/peaks (\d+) dB/)[1]) - peakDb)).toBeLessThan(1);
  warn.mockRestore();
});
