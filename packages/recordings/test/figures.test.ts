import { createRandom } from '@ncflow/dsp';
import { expect, test } from 'vitest';
import { decibels, range, scratch } from '#testing';
import { measureRecording } from '../src/index.js';

const [RATE, LENGTH] = [1e6, 16_000];

/** Power 1 in 80 tones over 80 kHz about `atHz`, with white noise and a constant of those powers. */
function recording({ atHz = 0, noise = 1e-6, dc = 0, isOn = () => true } = {}) {
  const random = createRandom('figures');
  const period = new Float64Array(2000);
  for (const k of range(80)) {
    const [cycles, phase] = [(atHz + 1000 * (k < 40 ? k - 40 : k - 39)) / RATE, random.uniform()];
    for (let i = 0; i < 2000; i++)
      period[i] += Math.cos(2 * Math.PI * (cycles * (i >> 1) + phase - (i & 1) / 4)) / Math.sqrt(80);
  }
  const samples = new Float64Array(2 * LENGTH).map(
    (_, i) =>
      (isOn(i >> 1) ? period[i % 2000] : 0) + (random.uniform() - 0.5) * Math.sqrt(6 * noise) + Math.sqrt(dc / 2),
  );
  return scratch({ 'in.cf64': new Uint8Array(samples.buffer) })('in.cf64');
}
const measure = (path, options) => measureRecording(path, { datatype: 'cf64_le', sampleRateHz: RATE, ...options });
const bands = { bandwidthHz: 1e5, offsetHz: 1.5e5 };
const psd = { segment: 256, mask: [[1e5, -50]] };

test('the bands and the mask move with the centre, and a spike under them is left out', async () => {
  const plain = await measure(recording(), { bands, psd });
  const moved = await measure(recording({ atHz: -15e4, dc: 0.1 }), { bands, psd, centerHz: -15e4 });
  // A tenth of the noise lies in each band.
  for (const side of ['lowerDb', 'upperDb']) expect(Math.abs(moved.results.aclr[side] - 70)).toBeLessThan(0.4);
  expect(Math.abs(moved.results.psd.referenceDb - decibels(1 / 1e5))).toBeLessThan(0.3);
  expect(Math.abs(moved.results.psd.maskMarginDb - plain.results.psd.maskMarginDb)).toBeLessThan(0.5);
  expect(moved.results.dcSpike.levelDbc).toBeCloseTo(-10, 1);
  expect(plain.results.dcSpike).toBeUndefined();
  expect(plain.notes.join()).toMatch(/noise sets the ACLR.*noise sets the margin/);
});

test('a channel or a mask that misses the signal is refused, with the centre that finds it', async () => {
  const path = recording({ atHz: 2e5 });
  for (const options of [{ bands }, { psd }, { bands, centerHz: -1e5 }])
    await expect(measure(path, options)).rejects.toThrow(/--center 200000\b/);
  await expect(measure(path, { centerHz: 868e6 })).rejects.toThrow(/not the radio frequency/);
  expect((await measure(recording({ atHz: 4e4 }), { bands })).notes.join()).toMatch(/Most of.*--center 40000\b/);
});

test("a margin that the window's leakage sets says so", async () => {
  const { notes } = await measure(recording({ noise: 0 }), { psd: { segment: 64, mask: [[1e5, -50]] } });
  expect(notes.join()).toMatch(/leakage sets the mask's margin/);
});

test('bursts are counted from the start of the file', async () => {
  const path = recording({ noise: 0, isOn: (n) => n % 8000 >= 5000 });
  const { results, notes } = await measure(path, { skip: 1000 });
  expect(results.bursts).toEqual([5000, 13_000].map((start) => ({ start, length: 3000 })));
  expect(notes.join()).toContain('--skip 13000 --count 3000');
});

test('silence has no margin', () =>
  expect(measure(recording({ noise: 0, isOn: () => false }), { psd })).rejects.toThrow(/no power|every sample is 0/));
