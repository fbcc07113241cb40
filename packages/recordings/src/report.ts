/** Measurements and smoothings as tables and sections. */
import type { Series } from '@ncflow/core';
import { frequencyAxis } from '@ncflow/core/internal';
import type { Section, Table } from '@ncflow/report/internal';
import type { ConformanceResult } from '@ncflow/sinks';
import { ratioDb, type Spectrum, verdictInWords } from '@ncflow/sinks/internal';
import { hertz } from './hertz.js';
import type { Measurement } from './measure.js';
import type { Smoothing, Spectra } from './smooth.js';

type Row = readonly [label: string, value: string | undefined];

const tableOf = (rows: readonly Row[]): Table => ({
  columns: ['Figure', 'Value'],
  rows: rows.flatMap(([label, value]) => (value === undefined ? [] : [[label, value]])),
});

const dB = (value?: number, unit: string = 'dB'): string | undefined =>
  value === undefined ? undefined : `${value.toFixed(2)} ${unit}`;

const verdictRows = (result: ConformanceResult): Row[] => [
  [`Test of ${result.standard}`, verdictInWords(result)],
  ...result.limits.map(
    ({ name, status, marginDb, reason }): Row => [name, `${status}: ${reason ?? `margin ${dB(marginDb)}`}`],
  ),
];

export function measurementTable({ recording, results }: Measurement): Table {
  const { psd, occupied, aclr, papr, dcSpike, bursts, evm, conformance } = results;
  const { datatype, sampleRateHz, centerHz, samplesMeasured } = recording;
  const seconds = Number((samplesMeasured / sampleRateHz).toPrecision(4));
  return tableOf([
    ['Samples', `${samplesMeasured} of ${datatype}, ${seconds} s`],
    ['Sample rate', hertz(sampleRateHz, 10)],
    ['Tuned to', centerHz === undefined ? undefined : hertz(centerHz, 12)],
    ['Occupied bandwidth (99%)', `${hertz(occupied.bandwidthHz)}, centred on ${hertz(occupied.centerHz)}`],
    ['Spike at 0 Hz', dB(dcSpike?.levelDbc, 'dBc')],
    ['Bursts', bursts && String(bursts.length)],
    ['ACLR bands', aclr && `${hertz(aclr.bandwidthHz)} wide, ${hertz(aclr.offsetHz)} apart`],
    ['Adjacent bands', aclr?.adjacentBandwidthHz === undefined ? undefined : `${hertz(aclr.adjacentBandwidthHz)} wide`],
    ['ACLR, lower', dB(aclr?.lowerDb)],
    ['ACLR, upper', dB(aclr?.upperDb)],
    ['Mask margin', psd.maskWorstHz === undefined ? undefined : `${dB(psd.maskMarginDb)} at ${hertz(psd.maskWorstHz)}`],
    ['PAPR', dB(papr.paprDb)],
    ['Exceeded by 1 sample in 1000', dB(papr.paprAt1e3Db)],
    [
      'EVM',
      evm && (evm.isReliable ? `${evm.evmPercent.toFixed(2)}%` : `unreliable, over ${evm.evmPercent.toFixed(2)}%`),
    ],
    ['Carrier offset', evm && hertz(Number(evm.frequencyOffsetHz.toFixed(1)))],
    ...(conformance ? verdictRows(conformance) : []),
  ]);
}

export function smoothingTable({ results: { before, after, changes, samples } }: Smoothing): Table {
  const change = (key: keyof typeof before, unit?: string): string | undefined =>
    before[key] === undefined ? undefined : `${dB(before[key], unit)} before, ${dB(after[key], unit)} after`;
  const share = (level: number): string | undefined => (level < -130 ? 'under -130 dB' : dB(level));
  return tableOf([
    ['Symbols', `${changes.symbols}, from sample ${samples.skipped}`],
    ['Density far from the band', change('farDensityDbr', 'dBr')],
    ['ACLR, lower', change('aclrLowerDb')],
    ['ACLR, upper', change('aclrUpperDb')],
    ['Change in the FFT windows', share(changes.windowChangeDb)],
    ['Input outside the subcarriers', share(changes.outsideSubcarriersDb)],
  ]);
}

export function smoothingSections({ before, after }: Spectra): Section[] {
  const { axis } = frequencyAxis(before.frequencyHz);
  const seriesOf = (label: string, { frequencyHz, density }: Spectrum): Series => ({
    label,
    x: frequencyAxis(frequencyHz).values,
    y: density.map((level) => (level > 0 ? ratioDb(level) : Number.NaN)),
  });
  const series = [seriesOf('Before', before), seriesOf('After', after)];
  return [
    { name: 'psd', chart: { title: 'Power spectral density', x: axis, y: { label: 'PSD', unit: 'dBr' }, series } },
  ];
}
