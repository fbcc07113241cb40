import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, node, reference, scratch } from '#testing';
import { psdFindings } from '../src/findings.js';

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
  for (const label of [
    'Plain OFDM',
    'N-continuous smoother, N = 1, full length',
    'N-continuous smoother, N = 1, L = 36',
    'Optimal smoother',
  ])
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

test('its findings follow the levels, whichever way those fall', () => {
  const levels = {
    'Plain OFDM': { 2.1: -20, 6: -40 },
    'N-continuous smoother, N = 3, L = 72': { 2.1: -30, 6: -100 },
    'N-continuous precoder, N = 3': { 2.1: -32.5, 6: -100.01 },
    'Mine, gain = 2': { 2.1: -25, 6: -33 },
  };
  const flags = { orders: [3, 1], lengths: [72, 36] };
  const sentences = psdFindings(Object.keys(levels), (label, at) => levels[label][at], flags, true);
  expect(sentences).toEqual([
    expect.stringMatching(/−40 dBr.*\(N = 3, L = 72\) is 60 dB lower/),
    expect.stringContaining('about level at 6 MHz and 2.5 dB higher at 2.1 MHz'),
    expect.stringContaining('Mine (gain = 2) is 7 dB higher at 6 MHz and 5 dB lower at 2.1 MHz'),
  ]);
});
