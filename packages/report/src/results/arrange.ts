/** Which charts are drawn as one, and which lead the page. */
import type { Chart, Series } from '@ncflow/core';
import type { WiredBlock } from '@ncflow/core/internal';
import type { Section } from '../draw/report.js';
import { alongTheChain, sinkNames } from './scheme-names.js';

const MOST_UNFOLDED = 2;
const RANKS = ['first', 'second', 'spare', 'never'] as const;
/** More curves than this cannot be told apart in one frame. */
export const CURVES_PER_CHART = 12;

/** One chart of one sink. */
export interface Exhibit {
  readonly id: string;
  readonly name: string;
  readonly chart: Chart;
  /** Its claim to lead the page. A spare one leads only if no other does. */
  readonly rank: (typeof RANKS)[number];
  /** A tidier chart of the same sink may stand for it. */
  readonly isRaw?: boolean;
  /** The scheme that its first curve shows. */
  readonly scheme?: string;
}

/** Whether it shows one thing against another, and not a cloud, a few levels or a single figure. */
export const isCurve = ({ series }: Chart): boolean =>
  series.some(({ x }) => x.length > 1 && x.every((value, i) => i === 0 || value > x[i - 1]));

const PREFIXES: Readonly<Record<string, number>> = { kHz: 1e3, MHz: 1e6, GHz: 1e9 };
const baseUnit = (unit: string = ''): string => (PREFIXES[unit] ? 'Hz' : unit);

/** A chart's series with x in another unit: the same quantity may come in several, as links differ. */
export function seriesIn(unit: string | undefined, { x, series }: Chart): readonly Series[] {
  const scale = (PREFIXES[x.unit ?? ''] ?? 1) / (PREFIXES[unit ?? ''] ?? 1);
  return scale === 1 ? series : series.map((each) => ({ ...each, x: each.x.map((value) => value * scale) }));
}

const isReference = ({ style }: Series): boolean => style === 'reference';
const shapeOf = ({ x, y }: Series): string => `${x};${y}`;

/** A mask that every owner has is drawn once, under its own name. */
export function references(owners: readonly { name: string; series: readonly Series[] }[]): Series[] {
  const all = owners.flatMap(({ name, series }) => series.filter(isReference).map((curve) => ({ name, curve })));
  const shapes = all.map(({ curve }) => shapeOf(curve));
  return all.flatMap(({ name, curve }, i) => {
    if (shapes.indexOf(shapes[i]) < i) return [];
    const sharers = all.filter((_, j) => shapes[j] === shapes[i]).map((each) => each.name);
    return sharers.length === owners.length
      ? curve
      : { ...curve, label: `${curve.label} for ${name}${sharers.length > 1 ? ' and others' : ''}` };
  });
}

const kindOf = ({ chart: { title, x, y }, isRaw = false }: Exhibit): string =>
  JSON.stringify([title, x.label, baseUnit(x.unit), x.scale, y.label, y.unit, y.scale, isRaw]);

function together(kin: readonly Exhibit[], nodes: readonly WiredBlock[]): Chart {
  const [{ chart }] = kin;
  const names = sinkNames(
    kin.map(({ id }) => id),
    nodes,
  );
  const owners = kin.map((each, i) => ({ name: names[i], series: seriesIn(chart.x.unit, each.chart) }));
  const curves = owners.flatMap(({ name, series }) =>
    series.filter((curve) => !isReference(curve)).map((curve) => ({ name, curve })),
  );
  const isOneThing = curves.every(({ curve }) => curve.label === curves[0].curve.label);
  const labelled = curves.map(({ name, curve }) => ({
    ...curve,
    label: isOneThing || curve.label === chart.y.label ? name : `${name}: ${curve.label}`,
  }));
  const spanning = (axis: 'x' | 'y'): Chart['x'] => {
    const domains = kin.map((each) => each.chart[axis].unit === chart[axis].unit && each.chart[axis].domain);
    const ends = domains.flatMap((domain) => domain || []);
    return { ...chart[axis], domain: domains.every(Boolean) ? [Math.min(...ends), Math.max(...ends)] : undefined };
  };
  return { ...chart, x: spanning('x'), y: spanning('y'), series: [...labelled, ...references(owners)] };
}

/** The picture names the scheme, and so has its colour. The CSV file keeps the sink's own labels, for programs. */
function sectionOf({ name, chart, scheme }: Exhibit): Section {
  const [first, ...rest] = chart.series;
  if (!scheme || !first) return { name, chart };
  const label = first.label === chart.y.label ? scheme : `${scheme}: ${first.label}`;
  return { name, chart: { ...chart, series: [{ ...first, label }, ...rest] }, listed: chart };
}

/** Every exhibit as a section, and then those of one kind together. All but the best one or two are folded. */
export function arrange(exhibits: readonly Exhibit[], nodes: readonly WiredBlock[]): Section[] {
  const own = exhibits.map(sectionOf);
  const kinds = exhibits.map(kindOf);
  const candidates = [...new Set(kinds)].flatMap((kind) => {
    const kin = exhibits.filter((_, i) => kinds[i] === kind);
    const isShared = kin.length > 1 && new Set(kin.map(({ id }) => id)).size === kin.length;
    const chart = isShared ? together(alongTheChain(kin, nodes), nodes) : undefined;
    if (!chart || chart.series.filter((curve) => !isReference(curve)).length > CURVES_PER_CHART)
      return kin.map((each) => ({ rank: each.rank, section: own[exhibits.indexOf(each)] }));
    const rank = RANKS.find((best) => kin.some((each) => each.rank === best)) ?? 'never';
    return { rank, section: { name: `${kin[0].name}-and-others`, chart } };
  });
  const ranked = (wanted: Exhibit['rank']): Section[] =>
    candidates.filter(({ rank }) => rank === wanted).map(({ section }) => section);
  const best = [...ranked('first'), ...ranked('second')].slice(0, MOST_UNFOLDED);
  const leading = best.length > 0 ? best : ranked('spare').slice(0, 1);
  const headed = (section: Section, i: number): Section => ({ ...section, heading: exhibits[i]?.id, folded: true });
  const all = [...new Set([...own, ...candidates.map(({ section }) => section)])];
  return [...leading, ...all.flatMap((section, i) => (leading.includes(section) ? [] : headed(section, i)))];
}
