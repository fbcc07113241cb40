import { readFileSync } from 'node:fs';
import * as ncflow from '@ncflow/all';
import { createOscillator, energyOf } from '@ncflow/dsp';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, dataSource, testBlock } from '../../../core/src/testing.js';

const { awgn, bitSource, delay, firFilter, gain, head, noiseSource, resample, toneSource } = ncflow;
const reference = JSON.parse(readFileSync(new URL('../../../../tools/reference/signal-blocks.json', import.meta.url)));
const link = { fftSize: 128, cpLength: 64, subcarriers: [[-16, 15]], spacingHz: 15_000, modulation: 'qpsk' };
const make = ({ type, ...params }) => Object.values(ncflow).find((block) => block?.type === type)(params);
const ofdm = (symbols) => bitSource({ link, symbols }).pipe(ncflow.mapper(), ncflow.ifft(), ncflow.cpInsert());
const worst = (got, wanted) => Math.max(...wanted.map((value, i) => Math.abs(value - got[i])));
const powerDb = ({ data }) => 10 * Math.log10((2 * energyOf(data)) / data.length);
const sinrOf = async (samples, advance = 0) =>
  (await lastValueFrom(samples.pipe(ncflow.fftDemod({ advance }), ncflow.equalizer(), ncflow.evmSink()))).sinrDb;

test.each([
  ['scipy', 1e-10],
  ['scipyStart', 1e-10],
  ['gnuradio', 1e-5],
])('blocks agree with %s, however their input is cut', async (name, tolerance) => {
  for (const { block, output } of reference[name]) {
    const { data } = await testBlock(dataSource({ kind: 'samples', data: reference.input }), make(block));
    expect(worst(data, output), block.type).toBeLessThan(tolerance);
    if (name === 'scipy') expect(data.length).toBe(output.length);
  }
});

test("a tone is GNU Radio's, and its phase is exact after 1e10 samples", async () => {
  const tone = toneSource({ sampleRateHz: 48e3, frequencyHz: -1234.5, powerDb: -20, phaseDegrees: 30 });
  expect(worst((await collect(tone.pipe(head({ samples: 24 })))).data, reference.tone)).toBeLessThan(1e-5);
  expect(worst(createOscillator(250, 1000)(1e10 + 1, new Float64Array(2)), [0, 1])).toBeLessThan(1e-12);
});

test('noise has its power, and awgn with no link counts from the power that it is given', async () => {
  const noise = noiseSource({ sampleRateHz: 1e6, powerDb: -30, samples: 100_000 });
  expect(powerDb(await collect(noise))).toBeCloseTo(-30, 1);
  expect(powerDb(await collect(noise.pipe(awgn({ snrDb: 0, inputPowerDb: -30 }))))).toBeCloseTo(-26.99, 1);
  await expect(collect(noise.pipe(awgn({ ebN0Db: 3 })))).rejects.toThrow(/ebN0Db.*needs a link/);
});

test.each([20, 60, 150])('a low-pass of %d dB keeps its promise in both bands', async (attenuationDb) => {
  const impulse = toneSource({ sampleRateHz: 1, samples: 1 });
  const { data } = await collect(impulse.pipe(firFilter({ passbandHz: 0.1, stopbandHz: 0.15, attenuationDb })));
  const gainAt = (f) => data.reduce((sum, tap, i) => sum + tap * Math.cos(Math.PI * f * (i + 1 - data.length / 2)), 0);
  const errors = Array.from({ length: 1001 }, (_, i) => [gainAt(i * 1e-4) - 1, gainAt(0.15 + i * 35e-5)]);
  expect(20 * Math.log10(Math.max(...errors.flat().map(Math.abs)))).toBeLessThan(-attenuationDb);
});

test.each([
  [{ type: 'gain', db: -7 }, 0],
  [{ type: 'delay', samples: 9 }, 0],
  [{ type: 'fir-filter', passbandHz: 2e5, stopbandHz: 4e5, removeDelay: true }, 32],
  [{ type: 'tdl-channel', taps: [1, [0, 0.5]] }, 0],
  [{ type: 'resample', up: 3, down: 2, passband: 0.5, attenuationDb: 120 }, 48],
  [{ type: 'resample', down: 2, passband: 0.5 }, 16],
])('the equaliser undoes %j after a gain', async (block, advance) => {
  const input = ofdm(6).pipe(gain({ db: 3 }));
  await testBlock(input, make(block));
  expect(await sinrOf(input.pipe(make(block)), advance)).toBeGreaterThan(100);
});

test('noise counts from the level of the link, also at a new rate', async () => {
  expect(await sinrOf(ofdm(1500).pipe(gain({ db: -6 }), awgn({ snrDb: 20 })))).toBeCloseTo(14, 1);
  expect(await sinrOf(ofdm(1500).pipe(resample({ up: 2, passband: 0.5 }), awgn({ snrDb: 20 })), 64)).toBeCloseTo(20, 1);
});

test('head passes whole symbols of any kind, and warns of a part of one', async () => {
  expect((await testBlock(bitSource({ link, symbols: 9 }), head({ symbols: 4 }))).data.length).toBe(4 * 64);
  expect((await testBlock(ofdm(9).pipe(delay({ samples: 3 })), head({ symbols: 4 }))).data.length).toBe(8 * 192);
  const blocks = {
    bits: { type: 'bit-source' },
    tx: { type: 'ofdm-transmitter' },
    cut: { type: 'head', samples: 400 },
  };
  const warnings = [];
  await ncflow.runFlowgraph(
    { link, blocks: { ...blocks, papr: { type: 'papr-sink' } }, connections: [['bits', 'tx', 'cut', 'papr']] },
    { onWarning: ({ message }) => warnings.push(message) },
  );
  expect(warnings.join()).toMatch(/16 samples into symbol 2/);
});
