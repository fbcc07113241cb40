import {
  bitSource,
  blindEqualizer,
  cpInsert,
  createLink,
  evmSink,
  fftDemod,
  ifft,
  mapper,
  synchronizer,
} from '@ncflow/all';
import { createRandom, phasors } from '@ncflow/dsp';
import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { captureWarnings, chunksOf, collect, range, sourceOf, testBlock } from '#testing';

const spec = {
  fftSize: 128,
  cpLength: [14, 12, 12],
  subcarriers: [
    [-24, -1],
    [1, 24],
  ],
  spacingHz: 1000,
  modulation: '16qam',
};
const waveform = (link, symbols, seed = 1) =>
  collect(bitSource({ link, symbols, seed }).pipe(mapper(), ifft(), cpInsert()));

/** With noise whose RMS on each subcarrier is `evm`, and an offset. */
function received(samples, { evm = 0, offsetHz = 0 }) {
  const random = createRandom('noise');
  const gaussian = () => Math.sqrt(-Math.log(1 - random.uniform())) * Math.cos(2 * Math.PI * random.uniform());
  const turns = phasors(range(samples.length / 2).map((n) => 1 + (2 * Math.PI * offsetHz * n) / 128_000));
  return samples.map((_, i) => {
    const [re, im, cos, sin] = [samples[i & ~1], samples[i | 1], turns[i & ~1], turns[i | 1]];
    return (i % 2 ? re * sin + im * cos : re * cos - im * sin) + evm * gaussian();
  });
}
const recording = (samples, link = spec) => sourceOf('samples', samples, link, 0);
const evmOf = async (samples, link = spec) =>
  (
    await lastValueFrom(
      recording(samples, link).pipe(synchronizer(), fftDemod({ advance: 6 }), blindEqualizer(), evmSink()),
    )
  ).evmPercent;

test('finds any start, place in the CP pattern and offset', async () => {
  const [link, samples] = [createLink(spec), await waveform(spec, 50)];
  const cases = fc.asyncProperty(fc.nat(500), fc.integer({ min: -30_000, max: 30_000 }), async (cut, offsetHz) => {
    const [first] = await chunksOf(
      recording(received(samples.slice(2 * cut), { evm: 0.05, offsetHz })).pipe(synchronizer()),
    );
    const symbol = range(9).find((count) => link.sampleCount(0, count) >= cut);
    expect([first.tags.start[0], first.firstSymbol]).toEqual([link.sampleCount(0, symbol) - cut, symbol % 3]);
    expect(Math.abs(first.tags.offsetHz[0] - offsetHz)).toBeLessThan(1);
  });
  await fc.assert(cases, { numRuns: 15 });
});

test('passes over noise before the signal, in chunks of any size', async () => {
  const samples = received(Float64Array.from([...new Float64Array(6002), ...(await waveform(spec, 40))]), {
    evm: 0.02,
  });
  const { tags } = await testBlock(recording(samples), synchronizer({ symbols: 16 }));
  expect([tags.start[0], tags.start.length]).toEqual([3001, 40]);
});

test('says when there are no symbols', async () => {
  const noise = received(new Float64Array(30_000), { evm: 1 });
  await expect(chunksOf(recording(noise).pipe(synchronizer()))).rejects.toThrow(/found no symbols/);
});

test.each([
  ['bpsk', 0.2],
  ['qpsk', 0.2],
  ['16qam', 0.1],
  ['64qam', 0.05],
  ['256qam', 0.025],
  ['1024qam', 0.01],
])('reads the EVM of %s among pilots', async (modulation, evm) => {
  const link = { ...spec, modulation, pilots: [-20, 7] };
  const samples = received((await waveform(link, 150)).slice(100), { evm, offsetHz: 2345 });
  expect(Math.abs((await evmOf(samples, link)) / (100 * evm) - 1)).toBeLessThan(0.04);
});

test('follows a sample clock that drifts by more than the CP', async () => {
  const link = createLink({ ...spec, cpLength: 12, subcarriers: [[-8, 7]] });
  const points = await collect(bitSource({ link, symbols: 1500 }).pipe(mapper()));
  const samples = new Float64Array(2 * 1499 * 140);
  for (let n = 0; 2 * n < samples.length; n++) {
    const time = n * (1 + 80e-6);
    const symbol = Math.floor(time / 140);
    for (const [i, k] of link.carriers.entries()) {
      const [angle, at] = [(2 * Math.PI * k * (time - 140 * symbol - 12)) / 128, 32 * symbol + 2 * i];
      samples[2 * n] += points[at] * Math.cos(angle) - points[at + 1] * Math.sin(angle);
      samples[2 * n + 1] += points[at] * Math.sin(angle) + points[at + 1] * Math.cos(angle);
    }
  }
  expect(await evmOf(samples, link)).toBeLessThan(0.5);
});

test('warns when the points cannot be decided', async () => {
  const warnings = captureWarnings();
  await evmOf(received(await waveform(spec, 60), { evm: 0.25 }));
  expect(warnings()).toMatch(/reads too low/);
});
