/** What a run found: the answer, and its charts. */
import { chartsOf } from '@ncflow/core';
import { sinkOf, type WiredBlock } from '@ncflow/core/internal';
import type { Answer, Section, Table } from '../draw/report.js';
import { arrange, type Exhibit, isCurve } from './arrange.js';
import { formatFigure, type SinkSummary, summarize } from './figures.js';
import { alongTheChain, schemeBefore, sinkNames } from './scheme-names.js';

/** Sinks of one type, which can be read against each other. */
function sideBySide(kin: readonly SinkSummary[], names: readonly string[]): Table {
  const labels = [...new Set(kin.flatMap(({ figures }) => figures.map(({ label }) => label)))];
  const cells = kin.map(({ figures }) =>
    labels.map((label) => figures.filter((figure) => figure.label === label).map(formatFigure)[0] ?? null),
  );
  const rows = names.flatMap((name, i) => (kin[i].figures.length > 0 ? [[name, ...cells[i]]] : []));
  return labels.length <= Math.max(4, kin.length)
    ? { columns: ['Signal', ...labels], rows }
    : { columns: ['Figure', ...names], rows: labels.map((label, i) => [label, ...cells.map((row) => row[i])]) };
}

function figureTable(sinks: readonly SinkSummary[]): Table {
  const labels = sinks.flatMap(({ figures }) => figures.map(({ label }) => label));
  const rows = sinks.flatMap(({ id, figures, isDeclared }) =>
    figures.map((figure) => {
      const { label } = figure;
      const isClear = isDeclared && labels.indexOf(label) === labels.lastIndexOf(label);
      return [isClear ? label : `${id}: ${label}`, formatFigure(figure)];
    }),
  );
  return { columns: ['Figure', 'Value'], rows };
}

export function runAnswer(results: object, nodes: readonly WiredBlock[] = []): Answer {
  const sinks = summarize(results, nodes);
  const kinOf = (sink: SinkSummary): SinkSummary[] =>
    alongTheChain(
      sinks.filter((other) => other === sink || (other.isDeclared && other.type === sink.type)),
      nodes,
    );
  const namesOf = (kin: readonly SinkSummary[]): string[] =>
    sinkNames(
      kin.map(({ id }) => id),
      nodes,
    );
  const verdicts = sinks.flatMap((sink) => {
    const [{ verdict }, kin] = [sink, kinOf(sink)];
    if (!verdict) return [];
    return kin.length > 1 ? { ...verdict, text: `${namesOf(kin)[kin.indexOf(sink)]}: ${verdict.text}` } : verdict;
  });
  const groups = sinks.map(kinOf).filter((kin, i) => kin.length > 1 && kin[0] === sinks[i]);
  const tables = [
    ...groups.map((kin) => sideBySide(kin, namesOf(kin))),
    figureTable(sinks.filter((sink) => kinOf(sink).length === 1)),
  ];
  const schemes = [...new Set(sinks.map(({ id }) => schemeBefore(id, nodes)))];
  const hasIntervals = sinks.some(({ figures }) => figures.some(({ interval }) => interval));
  return {
    verdicts,
    lead: schemes.length === 1 && schemes[0] ? `Scheme: ${schemes[0]}.` : undefined,
    tables: tables.filter(({ rows }) => rows.length > 0),
    notes: [...(hasIntervals ? ['In brackets: the confidence interval.'] : []), ...conventionsOf([results])],
  };
}

/** An error rate means little without the noise level's definition. */
export function conventionsOf(all: readonly object[]): string[] {
  const conventions = all.flatMap(Object.values).flatMap((result) => result?.noiseConvention ?? []);
  return [...new Set(conventions)].map((convention) => `Noise: ${convention}.`);
}

/** A section for each chart of each sink, and one for each kind of chart that several sinks draw. */
export function runSections(results: object, nodes: readonly WiredBlock[] = []): Section[] {
  const exhibits = Object.entries(results).flatMap(([id, result]) =>
    chartsOf(result).map((chart, index): Exhibit => {
      const isTest = sinkOf(result)?.verdict?.(result) !== undefined;
      const isPoint = chart.series.every(({ x }) => x.length < 2);
      const rank = isPoint ? 'never' : !isCurve(chart) ? 'spare' : isTest ? 'first' : 'second';
      return { id, name: index ? `${id}-${index + 1}` : id, chart, rank, scheme: schemeBefore(id, nodes) };
    }),
  );
  return arrange(exhibits, nodes);
}
