import { type Chart, chartsOf, type Series } from '@ncflow/core';
import { type Figure, roomFor, sinkOf, type WiredBlock } from '@ncflow/core/internal';
import type { SweepPoint } from '@ncflow/sweep';
import type { Section } from '../draw/report.js';
import { arrange, CURVES_PER_CHART, type Exhibit, isCurve, references, seriesIn } from './arrange.js';
import type { Known } from './scheme-names.js';
import { axisOf, type Swept, steadyNodes, type Wording, wordingOf } from './sweep-settings.js';

/** One sink's result at one point. */
interface Reading {
  readonly params: SweepPoint['params'];
  readonly result: Record<string, unknown>;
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

/** A list of one value, such as a curve with a single Eb/N0, is drawn as that value. */
const single = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? value[0] : value);
const isFigure = (value: unknown): boolean => typeof single(value) === 'number';

function figuresOf({ result }: Reading): [string, Figure][] {
  const numeric = Object.keys(result).filter((name) => isFigure(result[name]));
  const declared = sinkOf(result)?.figures;
  return numeric.flatMap((name): [string, Figure][] =>
    !declared ? [[name, axisOf(name)]] : declared[name] && !declared[name].isUncharted ? [[name, declared[name]]] : [],
  );
}

/** One number against the abscissa. With none, each point is a series of its own, in the sweep's order. */
function figureChart(readings: readonly Reading[], name: string, { interval, ...y }: Figure, wording: Wording): Chart {
  const key = abscissa(readings);
  const labelOf = ({ params }: Reading): string => wording.labelOf(params, [key]);
  const xOf = (reading: Reading): number => (key ? (reading.params[key] as number) : readings.indexOf(reading) + 1);
  const series = [...new Set(readings.map(labelOf))].map((label): Series => {
    const curve = readings.filter((reading) => labelOf(reading) === label).sort((a, b) => xOf(a) - xOf(b));
    const column = <Value>(field: string): Value[] => curve.map(({ result }) => single(result[field]) as Value);
    // An exact figure has no interval.
    const hasIntervals = interval && curve.every(({ result }) => result[interval]);
    const intervals = hasIntervals ? column<[number, number]>(interval) : undefined;
    return { label: label || y.label, x: curve.map(xOf), y: column(name), intervals, style: 'points' };
  });
  const x = { ...(key ? axisOf(key) : { label: 'Point' }), domain: roomFor(readings.map(xOf)) };
  const bars = series.some(({ intervals }) => intervals) ? ', with confidence intervals' : '';
  return { title: (key ? `${y.label} against ${x.label}` : y.label) + bars, x, y, series };
}

/** The curves that a sink draws for each point, such as spectra, laid over one another. */
function overlays(readings: readonly Reading[], wording: Wording): Chart[] {
  const drawn = readings.map(({ result }) => chartsOf(result));
  const fullest = drawn.reduce((a, b) => (b.length > a.length ? b : a));
  return fullest.flatMap((chart, index) => {
    if (!chart.series.some(({ x }) => x.length > 1)) return [];
    const owners = readings.flatMap(({ params }, i) => {
      const own = drawn[i][index];
      return own?.x.label === chart.x.label
        ? { name: wording.labelOf(params), series: seriesIn(chart.x.unit, own) }
        : [];
    });
    const series = owners.flatMap(({ name, series }) =>
      series.map((curve) => ({
        ...curve,
        label: [name, series.length > 1 ? curve.label : ''].filter(Boolean).join(': ') || curve.label,
      })),
    );
    const isOneRange = drawn.every((each) => `${each[index]?.x.domain}` === `${chart.x.domain}`);
    return [{ ...chart, x: isOneRange ? chart.x : { ...chart.x, domain: undefined }, series }];
  });
}

/** Without the settings that leave this sink's result as it is, as the noise level leaves a transmitter's spectrum. */
function distinct(readings: readonly Reading[]): readonly Reading[] {
  return Object.keys(readings[0].params).reduce((kept, key) => {
    const firsts = new Map<string, Reading>();
    for (const { params, result } of kept) {
      const { [key]: _, ...rest } = params;
      const first = firsts.get(JSON.stringify(rest));
      if (!first) firsts.set(JSON.stringify(rest), { params: rest, result });
      else if (JSON.stringify(first.result) !== JSON.stringify(result)) return kept;
    }
    return firsts.size < kept.length ? [...firsts.values()] : kept;
  }, readings);
}

/** An overlay that has each curve once, and each mask once. */
function tidied(chart: Chart): Chart {
  const curves = chart.series.filter(({ style }) => style !== 'reference');
  const masks = chart.series.flatMap((curve) => {
    const [, name = '', label] = curve.label.match(/^(?:(.*): )?(.*)$/s) as string[];
    return curve.style === 'reference' ? { name, series: [{ ...curve, label }] } : [];
  });
  const short = curves.map((curve) => ({ ...curve, label: curve.label.replace(`: ${chart.y.label}`, '') }));
  return { ...chart, series: [...short, ...references(masks)] };
}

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

const isFlat = ({ series }: Chart): boolean => series.every(({ y }) => y.every((value) => value === y[0]));

function readingsBySink({ points }: Swept): [id: string, readings: Reading[]][] {
  return [...new Set(points.flatMap(({ results }) => Object.keys(results)))].flatMap((id) => {
    const readings = points
      .map(({ params, results }) => ({ params, result: (results as Record<string, Reading['result']>)[id] }))
      .filter(({ result }) => result instanceof Object);
    return readings.length > 0 ? [[id, readings]] : [];
  });
}

type Ranked = Pick<Exhibit, 'chart' | 'rank' | 'isRaw'>;

function exhibitsOf(id: string, readings: readonly Reading[], wording: Wording): Exhibit[] {
  const having = (name: string): Reading[] => readings.filter(({ result }) => isFigure(result[name]));
  const figures = [...new Map(readings.flatMap(figuresOf))].map(([name, figure]): Ranked => {
    const chart = figureChart(having(name), name, figure, wording);
    return { chart, rank: isFlat(chart) ? 'never' : figure.scale === 'log' ? 'first' : 'second' };
  });
  const curves = overlays(readings, wording).map((chart): Ranked => ({ chart, rank: 'never', isRaw: true }));
  return [...figures, ...curves]
    .flatMap((each) => paginate(each.chart).map((chart) => ({ ...each, chart })))
    .map((each, index) => ({ ...each, id, name: index ? `${id}-${index + 1}` : id }));
}

/** The charts of a sweep, for `writeReport`: each sink's figures against what was varied, and its curves overlaid. */
export function sweepSections(sweep: { readonly points: readonly SweepPoint<object>[] }): Section[] {
  const wording = wordingOf(sweep);
  const exhibits = readingsBySink(sweep).flatMap(([id, readings]) => exhibitsOf(id, readings, wording));
  return exhibits.map(({ name, chart }) => ({ name, chart }));
}

/** The same with the best charts leading, and the rest folded. Each sink's chief overlay is offered tidied. */
export function arrangedSweepSections(sweep: Swept, known?: Known, nodes: readonly WiredBlock[] = []): Section[] {
  const wording = wordingOf(sweep, known);
  const exhibits = readingsBySink(sweep).flatMap(([id, readings]): Exhibit[] => {
    const own = exhibitsOf(id, readings, wording);
    const [overlay] = overlays(distinct(readings), wording);
    if (!overlay) return own;
    const chart = tidied(overlay);
    if (chart.series.length > CURVES_PER_CHART) return own;
    const rank = !isCurve(chart) ? 'spare' : sinkOf(readings[0].result)?.verdict ? 'first' : 'second';
    const same = own.find(
      (each) => each.chart.title === chart.title && each.chart.series.length === chart.series.length,
    );
    return same
      ? own.map((each) => (each === same ? { ...each, chart, rank, isRaw: false } : each))
      : [...own, { id, name: `${id}-distinct`, chart, rank }];
  });
  return arrange(exhibits, steadyNodes(sweep, wording, nodes));
}
