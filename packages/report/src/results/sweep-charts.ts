import { type Axis, type Chart, chartsOf, type Series } from '@ncflow/core';
import { type Figure, sinkOf } from '@ncflow/core/internal';
import type { SweepPoint } from '@ncflow/sweep';
import type { Section } from '../draw/report.js';
import { describeValue } from './sweep-table.js';

/** More curves than this cannot be told apart in one frame. */
const CURVES_PER_CHART = 12;

/** One sink's result at one point. */
interface Reading {
  readonly params: SweepPoint['params'];
  readonly result: Record<string, unknown>;
}

function labelOf({ params }: Reading, except?: string): string {
  const words = Object.entries(params)
    .filter(([key]) => key !== except)
    .map(([key, value]) => (key === 'case' ? describeValue(value) : `${key} = ${describeValue(value)}`));
  return words.join(', ');
}

/** The parameter for the x axis: the noise level if it varies, or else the number that takes the most values. */
function abscissa(readings: readonly Reading[]): string | undefined {
  const rank = (key: string): number =>
    (/\.(ebN0|snr)Db$/.test(key) ? 1e6 : 0) + new Set(readings.map(({ params }) => params[key])).size;
  const numeric = Object.keys(readings[0].params).filter((key) =>
    readings.every(({ params }) => typeof params[key] === 'number'),
  );
  return numeric.sort((a, b) => rank(b) - rank(a))[0];
}

function axisOf(key: string): Axis {
  const label = key.endsWith('.ebN0Db') ? 'Eb/N0' : key.endsWith('.snrDb') ? 'SNR' : key;
  return { label, unit: key.match(/(Db|Hz)$/)?.[1].replace('Db', 'dB') };
}

/** A list of one value, such as a curve with a single Eb/N0, is drawn as that value. */
const single = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? value[0] : value);
const isFigure = (value: unknown): boolean => typeof single(value) === 'number';

function figuresOf({ result }: Reading): [string, Figure][] {
  const numeric = Object.keys(result).filter((name) => isFigure(result[name]));
  const declared = sinkOf(result)?.figures;
  return numeric.flatMap((name): [string, Figure][] =>
    !declared ? [[name, axisOf(name)]] : declared[name] ? [[name, declared[name]]] : [],
  );
}

/** One number against the abscissa. With none, each point is a series of its own, in the sweep's order. */
function figureChart(readings: readonly Reading[], name: string, { interval, ...y }: Figure): Chart {
  const key = abscissa(readings);
  const xOf = (reading: Reading): number => (key ? (reading.params[key] as number) : readings.indexOf(reading) + 1);
  const series = [...new Set(readings.map((reading) => labelOf(reading, key)))].map((label): Series => {
    const curve = readings.filter((reading) => labelOf(reading, key) === label).sort((a, b) => xOf(a) - xOf(b));
    const column = <Value>(field: string): Value[] => curve.map(({ result }) => single(result[field]) as Value);
    // An exact figure has no interval.
    const hasIntervals = interval && curve.every(({ result }) => result[interval]);
    const intervals = hasIntervals ? column<[number, number]>(interval) : undefined;
    return { label: label || y.label, x: curve.map(xOf), y: column(name), intervals, style: 'points' };
  });
  const x = key ? axisOf(key) : { label: 'Point' };
  return { title: key ? `${y.label} against ${x.label}` : y.label, x, y, series };
}

/** The curves that a sink draws for each point, such as spectra, laid over one another. */
function overlays(readings: readonly Reading[]): Chart[] {
  const drawn = readings.map(({ result }) => chartsOf(result));
  const fullest = drawn.reduce((a, b) => (b.length > a.length ? b : a));
  return fullest.flatMap((chart, index) => {
    if (!chart.series.some(({ x }) => x.length > 1)) return [];
    const series = readings.flatMap((reading, i) => {
      const own = drawn[i][index];
      if (own?.x.label !== chart.x.label) return [];
      // The same quantity may come in another unit, when the link varies.
      const scale = own.x.unit === chart.x.unit ? 1 : unitSize(own.x.unit) / unitSize(chart.x.unit);
      const name = (label: string): string =>
        [labelOf(reading), own.series.length > 1 ? label : ''].filter(Boolean).join(': ') || label;
      return own.series.map((curve) => ({
        ...curve,
        label: name(curve.label),
        x: curve.x.map((value) => value * scale),
      }));
    });
    return [{ ...chart, series }];
  });
}

const unitSize = (unit: string = ''): number => ({ k: 1e3, M: 1e6, G: 1e9 })[unit[0]] ?? 1;

function paginate(chart: Chart): Chart[] {
  const pages = Math.min(8, Math.ceil(chart.series.length / CURVES_PER_CHART));
  const size = Math.min(CURVES_PER_CHART, Math.ceil(chart.series.length / pages));
  return Array.from({ length: pages }, (_, page) => {
    const series = chart.series.slice(page * size, (page + 1) * size);
    const part =
      pages > 1 ? ` (curves ${page * size + 1} to ${page * size + series.length} of ${chart.series.length})` : '';
    return { ...chart, title: chart.title + part, series };
  });
}

/** The charts of a sweep, for `writeReport`: each sink's figures against what was varied, and its curves overlaid. */
export function sweepSections({ points }: { readonly points: readonly SweepPoint<object>[] }): Section[] {
  const ids = [...new Set(points.flatMap(({ results }) => Object.keys(results)))];
  return ids.flatMap((id) => {
    const readings = points
      .map(({ params, results }) => ({ params, result: (results as Record<string, Reading['result']>)[id] }))
      .filter(({ result }) => result instanceof Object);
    if (readings.length === 0) return [];
    const having = (name: string): Reading[] => readings.filter(({ result }) => isFigure(result[name]));
    const figures = [...new Map(readings.flatMap(figuresOf))].map(([name, figure]) =>
      figureChart(having(name), name, figure),
    );
    return [...figures, ...overlays(readings)]
      .flatMap(paginate)
      .map((chart, index) => ({ name: index ? `${id}-${index + 1}` : id, chart }));
  });
}
