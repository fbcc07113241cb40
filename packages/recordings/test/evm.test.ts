import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bitSource,
  conformanceSink,
  cpInsert,
  frequencyOffset,
  ifft,
  mapper,
  optimalSmoother,
  wola,
} from '@ncflow/all';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, lacks, scratch } from '#testing';
import { measure } from '../src/on-disk.js';

const link = { preset: 'lte-1.4', oversample: 8, modulation: '64qam' };
const fileOf = (samples) => ({ path: scratch({ in: new Uint8Array(samples.buffer) })('in'), datatype: 'cf64_le' });
const quiet = { onWarning: () => {} };

test.each([
  ['a short cross-fade', wola({ length: 16 }), 0],
  ['a cross-fade too long to decide at the early end', wola({ length: 72 }), 900_000],
  ['the optimal smoother', optimalSmoother({ length: 72 }), 0],
])("%s gets its flowgraph's verdict, when shifted in time and frequency", async (_, scheme, centerHz) => {
  const limits = { standard: 'lte-bs-a', powerDbm: 43 };
  const sent = bitSource({ link, symbols: 100 }).pipe(mapper(), ifft(), cpInsert(), scheme);
  const expected = await lastValueFrom(sent.pipe(conformanceSink(limits)));
  const samples = await collect(sent.pipe(frequencyOffset({ offsetHz: centerHz + 21_234 })));
  const { results } = await measure({ input: fileOf(samples.slice(2 * 777)), link, centerHz, ...limits }, quiet);
  expect(results.evm.frequencyOffsetHz).toBeCloseTo(21_234, 0);
  expect(results.conformance.evmPercent).toBeCloseTo(expected.evmPercent, 0.7);
  expect(results.conformance.passes).toBe(expected.passes);
  expect(Math.abs(results.conformance.maskMarginDb - expected.maskMarginDb)).toBeLessThan(1);
});

test('gives the other figures, and a note, when the symbols are too few', async () => {
  const samples = await collect(bitSource({ link, symbols: 12 }).pipe(mapper(), ifft(), cpInsert()));
  const { results, notes } = await measure({ input: fileOf(samples), link }, quiet);
  expect(results).not.toHaveProperty('evm');
  expect(results.papr.paprDb).toBeGreaterThan(6);
  expect(notes.join()).toMatch(/EVM is not measured: found 12 symbols/);
});

const folder = join(process.env.NCFLOW_RECORDINGS ?? '', 'wifi');
test.skipIf(lacks(existsSync(folder), 'Set NCFLOW_RECORDINGS to the folder of outside recordings.'))(
  'reads real 802.11a packets',
  async () => {
    const [{ file, packets }] = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).files;
    for (const { start, dataSymbols, cfoHz } of packets.filter(({ dataSymbols }) => dataSymbols > 20)) {
      const input = { path: join(folder, file), datatype: 'ci16_le', skip: start + 320, count: 80 * (dataSymbols + 1) };
      const { evm } = (await measure({ input, link: { preset: '802.11a', modulation: 'bpsk' } }, quiet)).results;
      expect(Math.abs(evm.frequencyOffsetHz - cfoHz)).toBeLessThan(1500);
      expect(Math.abs(20 * Math.log10(evm.evmPercent / 100) + 31.5)).toBeLessThan(1.5);
    }
  },
);
