/** What a sweep found: how many points pass, and a few named columns. */
import type { Verdict, WiredBlock } from '@ncflow/core/internal';
import type { SweepPoint } from '@ncflow/sweep';
import { axisTitle } from '../draw/format.js';
import type { Answer, Cell } from '../draw/report.js';
import { formatInterval, type NamedFigure, type SinkSummary, summarize } from './figures.js';
import { conventionsOf } from './run-findings.js';
import { type Known, schemeBefore } from './scheme-names.js';
import { axisOf, type Swept, steadyNodes, type Wording, wordingOf } from './sweep-settings.js';

/** Every sink has a column. Beyond that, there are no more figures than this. */
const MOST_FIGURES = 5;
/** With more intervals than this, the charts show them better. */
const MOST_INTERVALS = 2;

type Column = readonly [title: string, cells: readonly Cell[]];

/** One sink at every point. */
interface Track {
  readonly id: string;
  readonly readings: readonly (SinkSummary | undefined)[];
}

function settingColumns(points: readonly SweepPoint[], wording: Wording): Column[] {
  const keys = [...new Set(points.flatMap(({ params }) => Object.keys(params)))];
  const titles = keys.map((key) =>
    wording.isScheme(key) ? 'Scheme' : key === 'case' ? 'Case' : axisTitle(axisOf(key)),
  );
  const cellOf = (key: string, value: unknown): Cell =>
    value === undefined ? null : typeof value === 'number' ? value : wording.valueOf(key, value);
  return keys.map((key, i) => [
    titles.indexOf(titles[i]) === titles.lastIndexOf(titles[i]) ? titles[i] : key,
    points.map(({ params }) => cellOf(key, params[key])),
  ]);
}

/** `count` of the labels: the first, or of a long list such as a curve's, some from end to end. */
function someOf(labels: readonly string[], count: number): string[] {
  if (labels.length <= MOST_FIGURES || count < 2) return labels.slice(0, count);
  return Array.from({ length: count }, (_, i) => labels[Math.round((i * (labels.length - 1)) / (count - 1))]);
}

/** But for a margin that the verdict's column gives already. */
const labelsOf = (reading?: SinkSummary): string[] =>
  reading?.figures.flatMap(({ label, value }, _, all) =>
    all.length === 1 && value === reading.verdict?.marginDb ? [] : label,
  ) ?? [];

function figureColumns(tracks: readonly Track[]): Column[] {
  const labels = tracks.map(({ readings }) => [...new Set(readings.flatMap(labelsOf))]);
  // The sinks take turns, so that each has its first figure before any has its second.
  const turns = labels.flatMap((own, sink) => own.map((_, turn) => ({ sink, turn }))).sort((a, b) => a.turn - b.turn);
  const taken = turns.filter(({ turn }, i) => turn === 0 || i < MOST_FIGURES);
  const chosen = tracks.flatMap(({ id, readings }, sink) =>
    someOf(labels[sink], taken.filter((each) => each.sink === sink).length).map((label) => {
      const figures = readings.map((reading) => reading?.figures.find((figure) => figure.label === label));
      const isClear =
        readings.some((each) => each?.isDeclared) && labels.filter((own) => own.includes(label)).length === 1;
      const { unit } = figures.find((figure) => figure?.unit) ?? ({} as NamedFigure);
      return { title: axisTitle({ label: isClear ? label : `${id}: ${label}`, unit }), figures };
    }),
  );
  const uncertain = chosen.filter(({ figures }) => figures.some((figure) => figure?.interval));
  return chosen.flatMap((each): Column[] => {
    const { title, figures } = each;
    const values: Column = [title, figures.map((figure) => figure?.value ?? null)];
    if (!uncertain.includes(each) || uncertain.length > MOST_INTERVALS) return [values];
    return [
      values,
      ['Its interval', figures.map((figure) => (figure?.interval ? formatInterval(figure.interval) : null))],
    ];
  });
}

function verdictCell(verdict?: Verdict): Cell {
  if (!verdict) return 'not tested';
  const { status, marginDb } = verdict;
  return status === 'not tested' || marginDb === undefined
    ? status
    : `${status} by ${Math.abs(marginDb).toFixed(2)} dB`;
}

function overallVerdict({ readings }: Track, labels: readonly string[], subject: string): Verdict {
  const judged = readings.flatMap((reading, i) => (reading?.verdict ? { ...reading.verdict, label: labels[i] } : []));
  const count = (wanted: Verdict['status']): number => judged.filter(({ status }) => status === wanted).length;
  const status = count('fail') > 0 ? 'fail' : count('pass') === readings.length ? 'pass' : 'not tested';
  const alike = judged.filter((each) => each.status === status);
  const [worst = judged[0]] = alike.sort((a, b) => (a.marginDb ?? 0) - (b.marginDb ?? 0));
  const share = `${count('pass')} of ${readings.length} points ${count('pass') === 1 ? 'passes' : 'pass'}.`;
  const text = readings.length > 1 ? `${share} The worst: ${worst.label}.\n${worst.text}` : worst.text;
  return { status, text: subject + text };
}

/** Columns go by the sinks' ids, which are short. This says which scheme each stands for, if they differ. */
function whoseSignals(tracks: readonly Track[], nodes: readonly WiredBlock[]): string[] {
  const schemes = tracks.map(({ id }) => schemeBefore(id, nodes));
  const named = [...new Set(schemes)].flatMap((scheme) => scheme ?? []);
  if (new Set(schemes).size === 1) return named.map((scheme) => `Scheme: ${scheme}.`);
  return named.map(
    (scheme) => `${tracks.flatMap(({ id }, i) => (schemes[i] === scheme ? id : [])).join(', ')}: ${scheme}.`,
  );
}

export function sweepAnswer(
  sweep: Swept & { readonly points: readonly SweepPoint[] },
  known?: Known,
  nodes: readonly WiredBlock[] = [],
): Answer {
  const points: readonly SweepPoint[] = sweep.points;
  const wording = wordingOf(sweep, known);
  const summaries = points.map(({ results }) => summarize(results));
  const tracks = [...new Set(summaries.flat().map(({ id }) => id))].map((id) => ({
    id,
    readings: summaries.map((sinks) => sinks.find((sink) => sink.id === id)),
  }));
  const tests = tracks.filter(({ readings }) => readings.some((reading) => reading?.verdict));
  const subjectOf = ({ id }: Track): string => (tests.length > 1 ? `${id}: ` : '');
  const isEven = points.every(({ symbols, stoppedBy }) => stoppedBy === 'symbols' && symbols === points[0].symbols);
  const effort: Column[] = [
    ['Symbols', points.map(({ symbols }) => symbols)],
    ['Stopped by', points.map(({ stoppedBy }) => stoppedBy)],
  ];
  const columns = [
    ...settingColumns(points, wording),
    ...tests.map(
      (test): Column => [`${subjectOf(test)}Verdict`, test.readings.map((each) => verdictCell(each?.verdict))],
    ),
    ...figureColumns(tracks),
    ...(isEven ? [] : effort),
  ];
  const labels = points.map(({ params }) => wording.labelOf(params));
  const rows = points.map((_, i) => columns.map(([, cells]) => cells[i]));
  return {
    verdicts: tests.map((test) => overallVerdict(test, labels, subjectOf(test))),
    tables: columns.length > 0 ? [{ columns: columns.map(([title]) => title), rows }] : [],
    notes: [
      ...whoseSignals(tracks, steadyNodes(sweep, wording, nodes)),
      ...(isEven && points.length > 0 ? [`Each point has ${points[0].symbols} symbols.`] : []),
      ...conventionsOf(points.map(({ results }) => results)),
    ],
  };
}
