import { bitSource, cpInsert, ifft, mapper, optimalSmoother, wola } from '@ncflow/all';
import { collect } from '@ncflow/core/testing';
import { expect, test } from 'vitest';
import { expectAnalysisMatchesSimulation, expectClose, range, smallLink, testBlock } from '#testing';

const link = { ...smallLink, cpLength: [16, 12] };
const ofdm = (symbols) => bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert());

test('a cross-fade about the join is the sum of windowed, cyclically extended symbols', async () => {
  const [length, lead, size] = [20, 9, link.fftSize];
  const plain = await collect(ofdm(5));
  const fall = (i, over) => 0.5 + 0.5 * Math.cos((Math.PI * Math.min(Math.max(i, 0), over - 1)) / (over - 1));
  const expected = new Float64Array(plain.data.length + 2 * (length - lead));
  for (let symbol = 0, start = 0; symbol < 5; symbol++) {
    const span = size + link.cpLength[symbol % 2];
    for (let u = symbol ? -lead : 0; u < span + length - lead; u++) {
      const gain = (1 - (symbol ? fall(u + lead, length) : fall(u, length - lead))) * fall(u - span + lead, length);
      for (const part of range(2))
        expected[2 * (start + u) + part] += gain * plain.data[2 * (start + ((u + size) % size)) + part];
    }
    start += span;
  }
  const { data, tags } = await testBlock(ofdm(5), wola({ length, lead }));
  expectClose(data, expected, 1e-12);
  expect(tags.points).toEqual(plain.tags.points);
});

test.each([1, 6])('%i symbols with a lead start and end in silence, and keep their tags', async (symbols) => {
  const plain = await collect(ofdm(symbols));
  const { data, tags } = await testBlock(ofdm(symbols), optimalSmoother({ length: 24, lead: 10 }));
  expect(data.length).toBe(plain.data.length + 2 * 14);
  expect(tags.bits).toEqual(plain.tags.bits);
  const rms = Math.sqrt(plain.data.reduce((sum, value) => sum + value ** 2, 0) / plain.data.length);
  for (const value of [...data.subarray(0, 2), ...data.subarray(-2)]) expect(Math.abs(value)).toBeLessThan(0.1 * rms);
});

test.each(['wola', 'optimal-smoother'])('analysis of %s with a lead agrees with simulation', (type) =>
  expectAnalysisMatchesSimulation(link, { type, length: 20, lead: 9 }, { set: { 'demod.advance': 4 } }),
);

test.each([wola, optimalSmoother])('a lead lies within the length', (block) =>
  expect(collect(ofdm(2).pipe(block({ length: 8, lead: 8 })))).rejects.toThrow(/lead.*at most 7/),
);
