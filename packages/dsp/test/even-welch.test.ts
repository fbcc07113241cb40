import { expect, test } from 'vitest';
import { decibels, mean, range } from '#testing';
import { createEvenWelch, createRandom, spectralWindow } from '../src/index.js';

const [LENGTH, SIZE] = [6000, 256];
const windows = { hann: spectralWindow('hann', SIZE), kaiser: spectralWindow('kaiser', SIZE, 24) };

/** Power 1 in 200 tones within ±0.07 of the rate: as hard to foresee as noise, and cut at no special place. */
const random = createRandom('even');
const signal = new Float64Array(2 * LENGTH);
for (const _ of range(200)) {
  const [cycles, phase] = [0.14 * (random.uniform() - 0.5), random.uniform()];
  for (let i = 0; i < signal.length; i++)
    signal[i] += Math.cos(2 * Math.PI * (cycles * (i >> 1) + phase - (i & 1) / 4)) / Math.sqrt(200);
}

function densityOf(samples, window, piece = samples.length) {
  const welch = createEvenWelch(window);
  for (let at = 0; at < samples.length; at += piece) welch.add(samples.subarray(at, at + piece));
  const { power, segments } = welch.sums();
  return Array.from(power, (sum) => sum / segments);
}
const farDb = (density) => decibels(mean(density.slice(SIZE / 4, -SIZE / 4)));

test.each(Object.keys(windows))('a bad sample counts the same wherever it lies, with a %s window', (name) => {
  for (const size of [0.3, 4, 100]) {
    for (const at of [0, 1, 2, 5, 17, 31, 32, 33, 200, 1023, 3000].flatMap((n) => [n, LENGTH - 1 - n])) {
      const density = densityOf(signal.with(2 * at, signal[2 * at] + size), windows[name]);
      expect(Math.abs(farDb(density) - decibels(size ** 2 / LENGTH)), `${size} at ${at}`).toBeLessThan(0.5);
    }
  }
});

test('the cut ends of a strong signal do not leak', () => {
  for (const cut of range(8)) expect(farDb(densityOf(signal.subarray(202 * cut), windows.kaiser))).toBeLessThan(-170);
});

test('a tone that reaches an end has the power of its own samples', () => {
  const toneAt = (i, cycles) => Math.cos(2 * Math.PI * (cycles * (i >> 1) - (i & 1) / 4));
  const samples = signal.map((_, i) => (i >= 3000 && i < 6000 ? toneAt(i, -0.25) : i >= 9000 ? toneAt(i, 0.25) : 0));
  const density = densityOf(samples, windows.kaiser);
  expect(mean(density.slice(0, SIZE / 2)) / mean(density.slice(SIZE / 2))).toBeCloseTo(1, 2);
  expect(mean(density)).toBeCloseTo(0.5, 12);
});

test('any split gives the same', () => {
  const whole = densityOf(signal, windows.hann);
  for (const piece of [2, 1000, 2048, 5000])
    for (const [k, value] of densityOf(signal, windows.hann, piece).entries())
      expect(value / whole[k]).toBeCloseTo(1, 9);
});

test('a packet that fades out at the end of the file leaks as it does in the middle', () => {
  const fade = (n) => Math.sin((Math.PI / 2) * Math.min(1, (Math.min(n, 499 - n) + 0.5) / 32)) ** 2;
  const [middle, end] = [2000, LENGTH - 500].map((start) => {
    const samples = new Float64Array(2 * LENGTH);
    samples.set(
      signal.subarray(0, 1000).map((value, i) => value * fade(i >> 1)),
      2 * start,
    );
    return farDb(densityOf(samples, windows.kaiser));
  });
  expect(end).toBeCloseTo(middle, 1);
});
