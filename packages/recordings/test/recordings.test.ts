import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { frequencyOffset } from '@ncflow/channel';
import { createLink } from '@ncflow/core';
import { createRandom } from '@ncflow/dsp';
import { runFlowgraph } from '@ncflow/flowgraph';
import { mapper } from '@ncflow/modem';
import { cpInsert, ifft } from '@ncflow/ofdm';
import { findPhase, findSymbolStart } from '@ncflow/ofdm/internal';
import { tdSmoother, wola } from '@ncflow/smoothing';
import { bitSource } from '@ncflow/sources';
import { describe, expect, test } from 'vitest';
import { collect, decibels, example, expectClose, lacks, mean, range, reference, scratch } from '#testing';
import { measure as measureRecording } from '../src/on-disk.js';
import { smoothRecording } from '../src/smooth.js';

const link = {
  fftSize: 256,
  cpLength: [40, 32, 32, 32],
  subcarriers: [[-24, 23]],
  spacingHz: 1000,
  modulation: 'qpsk',
};
const waveform = (symbols) => collect(bitSource({ link, symbols }).pipe(mapper(), ifft(), cpInsert()));

/** Uniform and white, with that power. */
function noise(samples, power, seed = 'noise') {
  const random = createRandom(seed);
  return Float64Array.from(range(2 * samples), () => (random.uniform() - 0.5) * Math.sqrt(6 * power));
}
const tone = (samples, cycles) =>
  range(samples).flatMap((n) => [Math.cos(2 * Math.PI * cycles * n), Math.sin(2 * Math.PI * cycles * n)]);

function recordingOf(values, datatype = 'cf64_le') {
  const at = scratch({ in: new Uint8Array(Float64Array.from(values).buffer) });
  return { input: { path: at('in'), datatype, sampleRateHz: 256_000 }, output: at('out') };
}
const read = (path, Type = Float64Array) => new Type(new Uint8Array(readFileSync(path)).buffer);

describe('measure', () => {
  test('finds the band of a signal off centre, and the ACLR that a noise floor leaves', async () => {
    const offCentre = { ...link, cpLength: 0, fftSize: 8192, spacingHz: 31.25, subcarriers: [[200, 1799]] };
    const signal = await collect(bitSource({ link: offCentre, symbols: 8 }).pipe(mapper(), ifft(), cpInsert()));
    const floor = noise(signal.length / 2, 1e-3);
    const { results } = await measureRecording(recordingOf(signal.map((value, i) => value + floor[i])));
    expect(results.occupied.centerHz / 31.25 / 1000).toBeCloseTo(1, 1);
    expect(results.occupied.bandwidthHz / 50_000).toBeCloseTo(1, 1);
    for (const side of ['lowerDb', 'upperDb']) expect(Math.abs(results.aclr[side] - 30)).toBeLessThan(0.5);
  });

  test('gives a note for bands beyond Nyquist, and refuses them only if they were asked for', async () => {
    const white = recordingOf(noise(20_000, 1));
    const { results, notes } = await measureRecording(white);
    expect(results.occupied.bandwidthHz / 256_000).toBeCloseTo(0.99, 2);
    expect(results.aclr).toBeUndefined();
    expect(notes.join()).toMatch(/no ACLR.*Nyquist.*a recording made at 9\d{5} Hz or more/);
    for (const bands of [{ bandwidthHz: 1e5 }, { offsetHz: 3e5 }]) {
      await expect(measureRecording({ ...white, bands })).rejects.toThrow(/Nyquist/);
    }
  });

  test('takes the band of a real tone among the positive frequencies', async () => {
    const cosine = range(40_000).map((n) => Math.cos((2 * Math.PI * n) / 8));
    const { results, notes } = await measureRecording(recordingOf(cosine, 'rf64_le'));
    expect(results.occupied.centerHz).toBeCloseTo(32_000, 0);
    expect(results.papr.paprDb).toBeCloseTo(decibels(2), 6);
    expect(notes.join()).toMatch(/too narrow/);
  });

  test('measures the samples that fill no symbol too, and does not warn of them', async () => {
    const warnings = [];
    const request = { ...recordingOf(noise(3000, 1)), link };
    const { recording } = await measureRecording(request, { onWarning: (warning) => warnings.push(warning) });
    expect([recording.samplesMeasured, warnings]).toEqual([3000, []]);
  });

  test('holds a mask against the mean density of the band', async () => {
    const psd = { segment: 64, mask: [[50_000, 6]] };
    const { results } = await measureRecording({ ...recordingOf(noise(60_000, 1)), link, psd });
    // White noise lies at 0 dBr, and its highest bin of 1250 averages about 0.3 dB above.
    expect(Math.abs(results.psd.maskMarginDb - 5.7)).toBeLessThan(0.3);
  });

  test.each([2, 3, 101, 2047])('measures a file of only %i samples', async (samples) => {
    const { results, recording } = await measureRecording(recordingOf(tone(samples, 0.25)));
    expect(recording.samplesMeasured).toBe(samples);
    const power = mean(results.psd.densityDb.map((level) => 10 ** (level / 10))) * 256_000;
    expect(power).toBeCloseTo(1, 9);
  });
});

describe('the search for the first symbol', () => {
  test('finds the start and the place in the CP pattern, after any cut', async () => {
    const [samples, grid] = [await waveform(16), createLink(link)];
    for (const cut of [0, 1, 39, 295, 296, 297, 600, 1159]) {
      const symbol = range(6).find((i) => grid.sampleCount(0, i) >= cut);
      const expected = { sample: grid.sampleCount(0, symbol) - cut, phase: symbol % 4 };
      expect(findSymbolStart(samples.subarray(2 * cut), grid)).toEqual(expected);
    }
  });

  test.each([0, 1])('passes over a long preamble of power %i', async (power) => {
    const samples = Float64Array.from([...noise(3001, power), ...(await waveform(12))]);
    expect(findSymbolStart(samples, createLink(link))).toEqual({ sample: 3001, phase: 0 });
  });

  test.each([
    ['smoothed', 'lte-1.4', tdSmoother(), 0],
    ['smoothed', 'lte-5', tdSmoother(), 0],
    ['smoothed', 'paper', tdSmoother(), 0],
    ['smoothed in part', link, tdSmoother({ order: 2, length: 16 }), 0],
    ['windowed', 'lte-5', wola(), 1],
  ])('is not drawn late by %s CPs on %j', async (_, link, scheme, mayBeEarlyBy) => {
    const samples = await collect(bitSource({ link, symbols: 16 }).pipe(mapper(), ifft(), cpInsert(), scheme));
    const grid = createLink(link);
    expect(findSymbolStart(samples, grid)).toEqual({ sample: 0, phase: 0 });
    const [third, phase] = [grid.sampleCount(0, 2), 2 % grid.cpPattern.length];
    expect(findPhase(samples.subarray(2 * third), grid)).toBe(phase);
    const found = findSymbolStart(samples.subarray(2 * (third - 50)), grid);
    expect(found.phase).toBe(phase);
    expect([50, 50 - mayBeEarlyBy]).toContain(found.sample);
  });

  test('finds the very sample under noise and a frequency offset', async () => {
    const samples = await collect(
      bitSource({ link, symbols: 30 }).pipe(mapper(), ifft(), cpInsert(), frequencyOffset({ offsetHz: 230 })),
    );
    const floor = noise(samples.length / 2, 1e-3);
    const received = samples.map((value, i) => value + floor[i]).subarray(2 * 100);
    expect(findSymbolStart(received, createLink(link))).toEqual({ sample: 196, phase: 1 });
  });

  test('finds nothing in noise, a tone, silence or another numerology', async () => {
    for (const samples of [noise(5000, 1), tone(5000, 0.01), noise(5000, 0), noise(100, 1)]) {
      expect(findSymbolStart(Float64Array.from(samples), createLink(link))).toBeUndefined();
    }
    expect(findSymbolStart(await waveform(60), createLink({ ...link, cpLength: 16 }))).toBeUndefined();
  });
});

describe('smooth', () => {
  const scheme = { type: 'td-smoother', order: 2, length: 32 };

  test('changes only the CPs, accounts for every sample, and gives the flowgraph that does the same', async () => {
    const samples = (await waveform(41)).subarray(2 * 100, -2 * 50);
    const files = recordingOf(samples);
    const { results, flowgraph, notes } = (await smoothRecording({ ...files, link, scheme })).result;
    const grid = createLink({ ...link, cpLength: [32, 32, 32, 40] });
    expect(results.samples).toEqual({ skipped: 196, smoothed: grid.sampleCount(0, 39), leftOver: 246, tail: 32 });
    expect(notes.join()).toMatch(/196 samples before.*246 samples after.*tail of 32/);
    const written = read(files.output);
    for (const symbol of range(39)) {
      const end = 2 * grid.sampleCount(0, symbol + 1);
      const changes = range(512).map((i) => Math.abs(written[end - 1 - i] - samples[2 * 196 + end - 1 - i]));
      expect(Math.max(...changes)).toBeLessThan(1e-12);
    }
    expect(results.changes.windowChangeDb).toBeLessThan(-250);
    expect(results.after.farDensityDbr).toBeLessThan(results.before.farDensityDbr - 20);

    writeFileSync(files.output, '');
    await runFlowgraph(flowgraph, { onWarning: () => undefined });
    expect(read(files.output)).toEqual(written);
  });

  test.each([
    ['nc-precoder', true],
    ['optimal-smoother', false],
  ])('%s lowers the skirts of an LTE file, and changes its FFT windows: %s', async (type, changesWindows) => {
    const link = { preset: 'lte-1.4', oversample: 2 };
    const files = recordingOf(await collect(bitSource({ link, symbols: 28 }).pipe(mapper(), ifft(), cpInsert())));
    const input = { ...files.input, sampleRateHz: undefined };
    const { before, after, changes } = (await smoothRecording({ ...files, input, link, scheme: { type } })).result
      .results;
    expect(after.farDensityDbr).toBeLessThan(before.farDensityDbr - 20);
    expect(changes.windowChangeDb > -200).toBe(changesWindows);
  });

  test('a file that records its link starts at 0, and keeps its tuning and description', async () => {
    const global = { 'core:datatype': 'cf64_le', 'core:sample_rate': 256_000, 'core:description': 'Cell 7' };
    const at = scratch({
      // No search could find symbols here.
      'a.sigmf-data': new Uint8Array(noise(1160, 1).buffer),
      'a.sigmf-meta': { global: { ...global, 'ncflow:link': link }, captures: [{ 'core:frequency': 806e6 }] },
    });
    const request = { input: { path: at('a') }, output: at('b.sigmf'), scheme };
    const { result } = await smoothRecording(request, { onWarning: () => undefined });
    expect(result.results.samples).toMatchObject({ skipped: 0, smoothed: 1160 });
    const { recording } = await measureRecording({ input: { path: at('b.sigmf') } });
    expect(recording).toMatchObject({ datatype: 'cf64_le', centerHz: 806e6, description: 'Cell 7' });
  });

  test("writes the datatype that the output's name says, and tells of its scale", async () => {
    const { input } = recordingOf(await waveform(12));
    const output = scratch()('out.ci16');
    const { notes } = (await smoothRecording({ input, output, link, scheme })).result;
    expect(readFileSync(output).length).toBe(4 * (3 * 1160 + 32));
    // The RMS is √(48/256), which needs a half to lie 12 dB under full scale.
    expect(notes.join()).toMatch(/scaled by 0\.5,/);
  });

  test('fails, names the cause and writes nothing where it would damage the points', async () => {
    const samples = await waveform(40);
    const withGap = [...samples.subarray(0, 2 * 2320), ...new Float64Array(2 * 1500), ...samples.subarray(2 * 2320)];
    for (const [values, changes, cause] of [
      [samples, { numerology: { subcarriers: [[-24, 22]] } }, /signal outside the subcarriers/],
      [samples, { skip: 100 }, /A symbol starts at sample 296/],
      [samples.filter((_, i) => i < 2 * 11_000 || i >= 2 * 11_020), { skip: 0 }, /unbroken run/],
      [withGap, {}, /bursts.*--skip 0 --count 23\d\d/],
    ]) {
      const files = recordingOf(values);
      const request = { ...files, link, scheme, ...changes, input: { ...files.input, skip: changes.skip } };
      await expect(smoothRecording(request, { onWarning() {} })).rejects.toThrow(cause);
      expect(existsSync(files.output)).toBe(false);
    }
  });

  test('takes noise and earlier shaping for what they are', async () => {
    const sent = bitSource({ link, symbols: 40 }).pipe(mapper(), ifft(), cpInsert());
    const plain = await collect(sent);
    const hiss = noise(plain.length / 2, 0.01);
    for (const values of [plain.map((value, i) => value + hiss[i]), await collect(sent.pipe(wola()))]) {
      const [files, warnings] = [recordingOf(values), []];
      const request = { ...files, link, scheme, input: { ...files.input, skip: 0 } };
      await smoothRecording(request, { onWarning: ({ message }) => warnings.push(message) });
      expect(warnings.join()).toMatch(/CPs differ/);
    }
  });

  test('passes the ends through when asked, and looks only at the samples chosen', async () => {
    const samples = (await waveform(41)).subarray(2 * 100);
    const files = recordingOf([...samples.subarray(0, 2 * 9000), ...noise(9000, 1)]);
    await smoothRecording({ ...files, input: { ...files.input, count: 9000 }, link, scheme, keepEnds: true });
    const written = read(files.output);
    const end = 196 + createLink({ ...link, cpLength: [32, 32, 32, 40] }).sampleCount(0, 30);
    expect([written.subarray(0, 2 * 196), written.subarray(2 * end)]).toEqual([
      samples.subarray(0, 2 * 196),
      samples.subarray(2 * end, 2 * 9000),
    ]);
  });

  test("leaves the points of an uplink alone, half a subcarrier off a downlink's grid", async () => {
    const samples = await collect(
      bitSource({ link, symbols: 40 }).pipe(mapper(), ifft(), cpInsert(), frequencyOffset({ offsetHz: 500 })),
    );
    const files = recordingOf(samples);
    const downlink = {
      ...link,
      subcarriers: [
        [-24, -1],
        [1, 24],
      ],
    };
    const { results } = (await smoothRecording({ ...files, link: downlink, scheme })).result;
    expectClose(read(files.output).subarray(2 * 40, 2 * 296), samples.subarray(2 * 40, 2 * 296), 1e-12);
    expect([results.changes.symbols, results.changes.windowChangeDb < -200]).toEqual([40, true]);
    expect(results.after.farDensityDbr).toBeLessThan(results.before.farDensityDbr - 20);
  });

  test('writes nothing if there is no symbol, and never overwrites its input', async () => {
    const files = recordingOf(noise(5000, 1));
    const request = { ...files, link, scheme };
    const from = (skip) => ({ ...request, input: { ...files.input, skip } });
    await expect(smoothRecording(request)).rejects.toThrow(/no run of symbols.*--skip/);
    await expect(smoothRecording(from(4900), { onWarning: () => undefined })).rejects.toThrow(/symbol/);
    expect(existsSync(files.output)).toBe(false);
    await expect(smoothRecording({ ...from(0), output: files.input.path })).rejects.toThrow(/overwrite/);
  });

  test('the example smooths the file that another example writes', async () => {
    const directory = scratch()('examples');
    await runFlowgraph({ flowgraph: example('write-plain'), directory }, { set: { 'bits.symbols': 40 } });
    const { before, after } = (await runFlowgraph({ flowgraph: example('smooth-file'), directory })).results;
    expect(after.upperDb).toBeGreaterThan(before.upperDb + 40);
  });
});

const folder = process.env.NCFLOW_RECORDINGS;

describe.skipIf(lacks(Boolean(folder), 'Set NCFLOW_RECORDINGS to the folder of outside recordings.'))(
  "other people's files",
  () => {
    test.each(reference('recordings'))("$file, channel $channel, agrees with SciPy's Welch", async (expected) => {
      const { file, channel, sampleRateHz, stride } = expected;
      const { psd, papr } = (await measureRecording({ input: { path: join(folder, file), channel, sampleRateHz } }))
        .results;
      for (const [i, level] of expected.densityDb.entries()) {
        expect(Math.abs(psd.densityDb[i * stride] - level)).toBeLessThan(0.01);
      }
      expect(mean(psd.densityDb)).toBeCloseTo(expected.meanOfAllBinsDb, 3);
      expect(papr.paprDb).toBeCloseTo(expected.paprDb, 3);
    });

    test('DVB-T2 is found after its preamble, keeps its FFT windows, and leaks 17.5 dB less', async () => {
      const input = { path: join(folder, 'dvbt2-4k.cf32'), datatype: 'cf32_le', sampleRateHz: 64e6 / 7 };
      const output = scratch()('smooth.cf32');
      const numerology = { fftSize: 4096, cpLength: 128, subcarriers: [[-1704, 1704]] };
      const scheme = { type: 'td-smoother', order: 3, length: 128 };
      const { result } = await smoothRecording({ input, output, numerology, scheme });
      expect(result.results.samples).toEqual({ skipped: 2048, smoothed: 12 * 4224, leftOver: 0, tail: 128 });

      const [original, written] = [read(input.path, Float32Array).subarray(2 * 2048), read(output, Float32Array)];
      const inWindows = range(original.length).filter((i) => i % (2 * 4224) >= 2 * 128);
      const energy = (valueAt) => mean(inWindows.map((i) => valueAt(i) ** 2));
      expect(decibels(energy((i) => written[i] - original[i]) / energy((i) => original[i]))).toBeLessThan(-120);

      async function farDensityDb(changes) {
        const { psd } = (await measureRecording({ input: { ...input, ...changes }, psd: { segment: 4096 } })).results;
        return decibels(mean(psd.densityDb.filter((_, i) => Math.abs(i - 2048) > 1850).map((db) => 10 ** (db / 10))));
      }
      expect((await farDensityDb({ skip: 2048 })) - (await farDensityDb({ path: output }))).toBeCloseTo(17.5, 1);
    });
  },
);
