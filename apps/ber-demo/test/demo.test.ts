import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, node, scratch } from '#testing';

test('it tabulates and draws every scheme, with a bound where there are no errors', () => {
  const at = scratch();
  const { status, stdout } = node([
    fromRoot('apps/ber-demo/dist/main.js'),
    '--orders',
    '2',
    '--ebn0',
    '10,120',
    '--symbols',
    '500',
    '--out',
    at(),
  ]);
  expect(status).toBe(0);
  expect(readdirSync(at())).toEqual(
    expect.arrayContaining(['ber.csv', 'ber.png', 'ber.svg', 'counts.csv', 'report.html']),
  );
  // Rayleigh's closed form is 4.237e-2, and 500 fades leave about 4% of scatter.
  expect(Math.abs(stdout.match(/Plain OFDM +10 +512000 +\d+ +(\S+)/)[1] / 4.237e-2 - 1)).toBeLessThan(0.15);
  expect(stdout).toMatch(/10 dB plain OFDM has .* theory's 4\.2e-2/);
  for (const words of ['16-QAM in the EVA', 'Theory', 'Optimal smoother'])
    expect(readFileSync(at('ber.svg'), 'utf8')).toContain(words);
  expect(stdout).toMatch(/Plain OFDM +120 +512000 +0 +– +0 +\d/);
});

test('--code-rate refuses a rate that the code does not have', () => {
  const { status, stderr } = node([fromRoot('apps/ber-demo/dist/main.js'), '--code-rate', '1/9', '--out', scratch()()]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('from 0.2 to 0.92')]);
});
