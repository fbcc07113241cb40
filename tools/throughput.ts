/** Draws each scheme's throughput against SNR, with the best modulation and code rate at each, for docs/coding.md. */
import { writeFileSync } from 'node:fs';
import { createLink, type Modulation, runSweep, type Series } from '@ncflow/all';

import { codeFor } from '@ncflow/schemes/internal';
import { renderSvg } from '../packages/report/src/draw.js';
import { table } from './markdown.js';

const SCHEMES = {
  'Plain OFDM': { 'tx.scheme': 'bypass' },
  'Optimal smoother': { 'tx.scheme': 'optimal-smoother' },
  'N-continuous smoother': { 'tx.scheme': 'td-smoother' },
  'Cross-fade (WOLA)': { 'tx.scheme': 'wola' },
  'Filtered OFDM': { 'tx.scheme': 'filtered-ofdm' },
  'N-continuous precoder': { 'tx.scheme': 'nc-precoder' },
  'N-continuous precoder, with recovery': { 'tx.scheme': 'nc-precoder', recover: 'nc-recovery' },
};
const RATES: Partial<Record<Modulation, number[]>> = {
  qpsk: [1 / 4, 1 / 2, 3 / 4],
  '16qam': [1 / 2, 5 / 8, 3 / 4, 7 / 8],
  '64qam': [2 / 3, 3 / 4, 7 / 8],
  '256qam': [3 / 4, 7 / 8],
};
const SNRS_DB = Array.from({ length: 13 }, (_, i) => 3 * i);
const BLOCKS = 200;

const types = {
  bits: 'bit-source',
  encode: 'ldpc-encoder',
  tx: 'ofdm-transmitter',
  channel: 'eva-channel',
  demod: 'fft-demod',
  noise: 'awgn',
  equalize: 'equalizer',
  recover: 'bypass',
  demap: 'soft-demapper',
  decode: 'ldpc-decoder',
  ber: 'ber-sink',
};
const blocks = Object.fromEntries(Object.entries(types).map(([id, type]) => [id, { type }]));
const best = new Map(Object.keys(SCHEMES).map((label) => [label, SNRS_DB.map(() => 0)]));

for (const [modulation, rates] of Object.entries(RATES)) {
  const link = createLink({ preset: 'paper', modulation: modulation as Modulation });
  for (const rate of rates) {
    const { k, n } = codeFor(link, rate);
    const megabits = (((k / n) * link.bitsPerSymbol * link.sampleRateHz) / link.sampleCount(0, 1)) * 1e-6;
    // Beyond Shannon's limit nothing gets through.
    const levels = SNRS_DB.filter((db) => Math.log2(1 + 10 ** (db / 10)) > rate * link.bitsPerPoint);
    const { points } = await runSweep<{ ber: { bler: number } }>(
      { link, blocks, connections: [Object.keys(types)] },
      {
        set: { 'encode.k': k, 'encode.n': n },
        cases: SCHEMES,
        vary: { 'noise.snrDb': levels },
        maxSymbols: Math.ceil((BLOCKS * k) / link.bitsPerSymbol),
      },
    );
    for (const { params, results } of points) {
      const [curve, at] = [best.get(String(params.case)) as number[], SNRS_DB.indexOf(Number(params['noise.snrDb']))];
      curve[at] = Math.max(curve[at], megabits * (1 - results.ber.bler));
    }
  }
}

const series = [...best].map(([label, y]): Series => ({ label, x: SNRS_DB, y, style: 'points' }));
const [x, y] = [
  { label: 'SNR', unit: 'dB' },
  { label: 'Throughput', unit: 'Mbit/s' },
];
const svg = await renderSvg({ title: 'Throughput through EVA, with the best modulation and code rate', x, y, series });
writeFileSync(new URL('../docs/images/throughput.svg', import.meta.url), svg);
const rows = [...best].map(([label, curve]) => [label, ...curve.map((value) => value.toFixed(1))]);
console.log(table(['SNR, dB', ...SNRS_DB.map(String)], rows));
