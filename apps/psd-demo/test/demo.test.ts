import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, node, reference, scratch } from '#testing';

const demo = (...args) => node([fromRoot('apps/psd-demo/dist/main.js'), ...args]);

test('it tabulates and draws every scheme', () => {
  const at = scratch();
  const { status, stdout } = demo(
    '--orders',
    '1',
    '--lengths',
    '36,72',
    '--symbols',
    '600',
    '--modulation',
    'QPSK',
    '--out',
    at(),
  );
  expect(status).toBe(0);
  expect(readdirSync(at()).sort()).toEqual(['levels.csv', 'psd.csv', 'psd.png', 'psd.svg', 'report.html']);
  for (const label of ['Plain OFDM', 'TD-NC-OFDM, N = 1', 'Low-interference, N = 1, L = 36'])
    expect(readFileSync(at('psd.svg'), 'utf8')).toContain(label);
  const { welchHannDbr } = reference('figures').find(({ block }) => block.order === 1 && block.length === 72);
  expect(Math.abs(Number(stdout.match(/L = 72 .* (\S+)\n/)[1]) - welchHannDbr[667])).toBeLessThan(1);
  expect(stdout).toContain(`Report: ${at('report.html')}`);
});

test('it refuses a length that the link cannot carry', () => {
  expect(demo('--lengths', '9999', '--out', scratch()())).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Use at most 2192/),
  });
});

test("with no run asked for, it gives what the NumPy model's Welch estimate converges on", () => {
  const { status, stdout } = demo('--orders', '1', '--lengths', '72', '--out', scratch()());
  expect(status).toBe(0);
  const { welchHannDbr } = reference('figures').find(({ block }) => block.order === 1 && block.length === 72);
  expect(Math.abs(Number(stdout.match(/L = 72 .* (\S+)\n/)[1]) - welchHannDbr[667])).toBeLessThan(0.3);
});
