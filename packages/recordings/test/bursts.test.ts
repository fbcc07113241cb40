import { createRandom } from '@ncflow/dsp';
import { expect, test } from 'vitest';
import { createBurstFinder } from '../src/bursts.js';

function burstsIn(length, amplitudeAt) {
  const random = createRandom('bursts');
  const finder = createBurstFinder();
  finder.add(new Float64Array(2 * length).map((_, i) => (random.uniform() - 0.5) * amplitudeAt(i >> 1)));
  return finder.bursts();
}

test.each([
  [0, 30_000, 0],
  [0.01, 30_000, 1],
  [0.2, 30_000, 8],
  [0.01, 1_100_000, 2],
])('bursts over a floor of %d, in %i samples, are found to within %i', (floor, length, slack) => {
  const sent = [0, 9001, length - 3000];
  const found = burstsIn(length, (n) => (sent.some((start) => n >= start && n < start + 3000) ? 1 : floor));
  expect(found).toHaveLength(3);
  for (const [i, { start, length }] of found.entries()) {
    expect(Math.abs(start - sent[i])).toBeLessThanOrEqual(slack);
    expect(Math.abs(start + length - sent[i] - 3000)).toBeLessThanOrEqual(slack);
  }
});

test('packets 50 samples apart are told apart', () => {
  const found = burstsIn(10_000, (n) => (n % 1000 < 950 ? 1 : 0.01));
  expect(found).toHaveLength(10);
  for (const [i, { start }] of found.entries()) expect(Math.abs(start - 1000 * i)).toBeLessThanOrEqual(1);
});

test.each([
  ['noise', () => 1],
  ['silence', () => 0],
  ['a glitch', (n) => (n === 5000 ? 100 : 1)],
  ['a slow beat', (n) => Math.sin(n / 1000)],
])('%s has no bursts', (_, amplitudeAt) => expect(burstsIn(30_000, amplitudeAt)).toEqual([]));
