/** Measurements and smoothings as tables and sections. */
import type { Chart, Series } from '@ncflow/core';
import { frequencyAxis } from '@ncflow/core/internal';
import type { Answer, Section, Table } from '@ncflow/report/internal';
import type { ConformanceResult } from '@ncflow/sinks';
import { conformanceVerdict, maskVerdict, ratioDb, type Spectrum, verdictInWords } from '@ncflow/sinks/internal';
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

const share = (level: number): string | undefined => (level < -130 ? 'under -130 dB' : dB(level));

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

/** The rows of that table which say how the figures were come by, or which a verdict sums up. */
const DETAIL = /^(Samples|Sample rate|Tuned to|Adjacent bands|ACLR bands|Mask margin)$/;

export function measurementAnswer(measurement: Measurement): Answer {
  const { conformance, ...results } = measurement.results;
  const { columns, rows } = measurementTable({ ...measurement, results });
  const isDetail = ([label]: Table['rows'][number]): boolean => DETAIL.test(`${label}`);
  const details = rows.filter((row) => isDetail(row) && row[0] !== 'Mask margin');
  const figures = [...rows.filter((row) => !isDetail(row)), ...(results.aclr ? [] : [['ACLR', 'not measured']])];
  return {
    verdicts: [conformance && conformanceVerdict(conformance), maskVerdict(results.psd)].flatMap((each) => each ?? []),
    tables: [{ columns, rows: figures }],
    notes: [details.map(([label, value]) => `${label}: ${value}.`).join(' ')],
  };
}

export function smoothingAnswer(smoothing: Smoothing, scheme?: string): Answer {
  const { before, after, changes, samples } = smoothing.results;
  const labels = { aclrLowerDb: 'ACLR, lower', aclrUpperDb: 'ACLR, upper', farDensityDbr: 'Density far from the band' };
  const rows = (Object.keys(labels) as (keyof typeof labels)[]).map((key) => [
    labels[key],
    ...[before, after].map((skirts) => dB(skirts[key], key === 'farDensityDbr' ? 'dBr' : 'dB') ?? 'not measured'),
  ]);
  return {
    lead: `${changes.symbols} symbols were smoothed, from sample ${samples.skipped}.${scheme ? ` Scheme: ${scheme}.` : ''}`,
    tables: [{ columns: ['Figure', 'Before', 'After'], rows }],
    notes: [
      `Change in the FFT windows: ${share(changes.windowChangeDb)}.`,
      `Input outside the subcarriers: ${share(changes.outsideSubcarriersDb)}.`,
    ],
  };
}

export function smoothingTable({ results: { before, after, changes, samples } }: Smoothing): Table {
  const change = (key: keyof typeof before, unit?: string): string | undefined =>
    before[key] === undefined ? undefined : `${dB(before[key], unit)} before, ${dB(after[key], unit)} after`;
  return tableOf([
    ['Symbols', `${changes.symbols}, from sample ${samples.skipped}`],
    ['Density far from the band', change('farDensityDbr', 'dBr')],
    ['ACLR, lower', change('aclrLowerDb')],
    ['ACLR, upper', change('aclrUpperDb')],
    ['Change in the FFT windows', share(changes.windowChangeDb)],
    ['Input outside the subcarriers', share(changes.outsideSubcarriersDb)],
  ]);
}

export function smoothingSections({ before, after }: Spectra, scheme: string): Section[] {
  const { axis } = frequencyAxis(before.frequencyHz);
  const seriesOf = (label: string, { frequencyHz, density }: Spectrum): Series => ({
    label,
    x: frequencyAxis(frequencyHz).values,
    y: density.map((level) => (level > 0 ? ratioDb(level) : Number.NaN)),
  });
  const chartOf = (label: string): Chart => ({
    title: 'Power spectral density',
    x: axis,
    y: { label: 'PSD', unit: 'dBr' },
    series: [seriesOf('Before', before), seriesOf(label, after)],
  });
  return [{ name: 'psd', chart: chartOf(scheme), listed: chartOf('After') }];
}
