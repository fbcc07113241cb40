import { expect, test } from 'vitest';
import { berFindings } from '../src/findings.js';

const BITS = 1e6;
/** With an interval of ±10%, or the rule of three. */
const rate = (errors) => {
  const ber = errors / BITS;
  return { bits: BITS, errors, ber, interval: errors ? [0.9 * ber, 1.1 * ber] : [0, 3 / BITS] };
};
const findings = (errors, theory, isCoded = false) =>
  berFindings(
    Object.entries(errors).map(([label, counts]) => ({ label, rates: counts.map(rate) })),
    [10, 20],
    () => theory,
    isCoded,
  );

test('schemes differ only where their intervals part, and the highest such Eb/N0 is quoted', () => {
  const errors = { plain: [1e4, 1000], near: [1e4, 1200], 'floor, N = 4': [2e4, 15_000], early: [5000, 1000] };
  expect(findings(errors, 1.05e-3)).toEqual([
    expect.stringMatching(/20 dB plain OFDM has a BER of 1.0e-3 .* agrees with/),
    expect.stringMatching(/^near cannot be told/),
    expect.stringMatching(
      /floor \(N = 4\) has about 15 times its BER at 20 dB; early has about 0.5 times its BER at 10 dB/,
    ),
  ]);
});

test('a miss of the theory is said, and a code is not held to it', () => {
  expect(findings({ plain: [1e4, 1000] }, 2e-3)).toEqual([expect.stringContaining('misses')]);
  expect(findings({ plain: [1e4, 1000] }, 2e-3, true)).toEqual([expect.stringContaining('2.0e-3 with no code')]);
});

test('too few errors give no ratio', () => {
  expect(findings({ plain: [0, 0], floor: [500, 500] }, 1e-9)).toEqual([
    expect.stringContaining('no errors in 1000000 bits'),
    expect.stringContaining('floor has a higher BER (5.0e-4) at 20 dB'),
  ]);
});
