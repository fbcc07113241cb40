import { bitSource, demapper, mapper } from '@ncflow/all';
import { describe, expect, test } from 'vitest';
import { collect, expectClose, meanPower, randomVector, range, smallLink, sourceOf, testBlock } from '#testing';

// TS 38.211 §5.1.2 to §5.1.7, with s[i] = 1 − 2b(i). Each gives the real part; the imaginary part has s[i + 1].
const standard = {
  bpsk: [1, 2, (s) => s[0]],
  qpsk: [2, 2, (s) => s[0]],
  '16qam': [4, 10, (s) => s[0] * (2 - s[2])],
  '64qam': [6, 42, (s) => s[0] * (4 - s[2] * (2 - s[4]))],
  '256qam': [8, 170, (s) => s[0] * (8 - s[2] * (4 - s[4] * (2 - s[6])))],
  '1024qam': [10, 682, (s) => s[0] * (16 - s[2] * (8 - s[4] * (4 - s[6] * (2 - s[8]))))],
};

describe.each(Object.entries(standard))('%s', (modulation, [width, power, axis]) => {
  const link = { ...smallLink, subcarriers: [[0, 0]], modulation };
  const labels = range(2 ** width).map((label) => range(width).map((bit) => (label >> bit) & 1));
  const points = labels.map((bits) => {
    const s = bits.map((bit) => 1 - 2 * bit);
    return [axis(s), axis(width === 1 ? s : s.slice(1))].map((value) => value / Math.sqrt(power));
  });
  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  test("points are the standard's, with unit power", async () => {
    const mapped = await collect(sourceOf('bits', Uint8Array.from(labels.flat()), link, labels.length).pipe(mapper()));
    expectClose(mapped, points.flat(), 1e-15);
    expect(meanPower(mapped)).toBeCloseTo(1, 12);
  });

  test('the demapper picks the nearest point, also far outside the constellation', async () => {
    const received = randomVector(600).map((value, i) => value * (i < 20 ? 1e12 : 1.6));
    const nearest = range(300).flatMap((i) => {
      const r = received
        .subarray(2 * i, 2 * i + 2)
        .map((value) => (width > 1 ? Math.max(-2, Math.min(2, value)) : value));
      const distances = points.map((point) => distance(point, r));
      return labels[distances.indexOf(Math.min(...distances))];
    });
    expect([...(await collect(sourceOf('subcarriers', received, link, 300).pipe(demapper())))]).toEqual(nearest);
  });

  test('a step to the next point changes one bit', async () => {
    const step = (width === 1 ? -3 : 2) / Math.sqrt(power);
    const inner = range(points.length).filter((i) =>
      width === 1 ? i === 0 : points[i][0] + step < Math.max(...points.flat()) + 1e-9,
    );
    const moved = Float64Array.from(inner.flatMap((i) => [points[i][0] + step, points[i][1]]));
    const bits = await collect(sourceOf('subcarriers', moved, link, inner.length).pipe(demapper()));
    expect(inner.map((i, n) => labels[i].filter((bit, b) => bit !== bits[n * width + b]).length)).toEqual(
      inner.map(() => 1),
    );
  });

  test('any split gives the same', () =>
    testBlock(bitSource({ link, symbols: 70 }), (bits) => bits.pipe(mapper(), demapper())));
});
