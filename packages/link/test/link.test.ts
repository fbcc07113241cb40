import { createLink } from '@ncflow/core';
import { expect, test } from 'vitest';
import { smallLink } from '#testing';

test("the preset is the paper's link", () => {
  const link = createLink('Paper');
  expect([link.carriers.length, link.bitsPerSymbol, link.sampleRateHz]).toEqual([256, 1024, 30.72e6]);
  expect(createLink({ preset: 'paper', modulation: 'qpsk' }).bitsPerSymbol).toBe(512);
});

test('bands are filled in ascending order, however they are listed', () => {
  expect(
    createLink({
      ...smallLink,
      subcarriers: [
        [3, 4],
        [-2, -2],
      ],
    }).carriers,
  ).toEqual([-2, 3, 4]);
});

test.each(['16-QAM', '16QAM', ' 16 qam ', '16_qam', '16–QAM'])('"%s" is 16qam', (modulation) => {
  expect(createLink({ ...smallLink, modulation }).modulation).toBe('16qam');
});

test.each([
  [{ subcarriers: [[-33, 0]] }, /link\.subcarriers\[0\]: .* does not fit an FFT of 64, which has -32 to 31/],
  [{ subcarriers: [[0, 32]] }, /does not fit/],
  [{ subcarriers: [[5, 1]] }, /runs backwards. Write \[1,5\]/],
  [
    {
      subcarriers: [
        [0, 5],
        [5, 9],
      ],
    },
    /subcarriers\[1\]: .* overlaps \[0,5\]/,
  ],
  [{ subcarriers: [-5, 5] }, /subcarriers\[0\]: expected a list of 2 values/],
  [{ subcarriers: [] }, /expected a list of 1 to/],
  [{ cpLength: 65 }, /longer than its symbol/],
  [{ cpLength: [4, -1] }, /cpLength.*whole number from 0/],
  [{ fftSize: 2 ** 30 }, /from 2 to 262144, not 1073741824/],
  [{ spacingHz: Number.NaN }, /spacingHz: expected a number .* not NaN/],
  [{ modulation: '17qam' }, /Did you mean "16qam"/],
  [{ fftsize: 64 }, /Did you mean "fftSize"/],
  [{ preset: 'papr' }, /unknown preset "papr". Did you mean "paper"/],
  [{ preset: 'constructor' }, /unknown preset/],
])('%j is refused', (change, message) => {
  expect(() => createLink({ ...smallLink, ...change })).toThrow(message);
});
