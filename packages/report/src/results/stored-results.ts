/** Stored runs and sweeps drawn again. Several are one sweep, in which each file is a case. */
import { chartsOf, type Problem } from '@ncflow/core';
import { type Definition, isSink, madeBy, type WiredBlock } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { isObject, planFlowgraph, type Registry } from '@ncflow/flowgraph/internal';
import type { SweepPoint } from '@ncflow/sweep';
import { messageOf } from '@ncflow/validation';
import type { Answer, Section } from '../draw/report.js';
import { resultsTable } from './results-table.js';
import { runAnswer, runSections } from './run-findings.js';
import { sweepAnswer } from './sweep-answer.js';
import { arrangedSweepSections } from './sweep-charts.js';
import { sweepTable } from './sweep-table.js';

/** One file of results: a run's, or else a sweep's. */
export interface Stored {
  readonly file: string;
  /** What its curves are called beside those of others. */
  readonly label: string;
  readonly flowgraph?: Flowgraph;
  readonly results?: SweepPoint['results'];
  readonly points?: readonly SweepPoint[];
}

type Reading = Pick<SweepPoint, 'params' | 'results'>;

const readingsOf = ({ points, results = {} }: Stored): readonly Reading[] => points ?? [{ params: {}, results }];

/** A sweep may have varied the sink itself. With no flowgraph, a result is under its sink's type or the start of that. */
function sinkTypeOf(id: string, { params }: Reading, { flowgraph }: Stored): string {
  const varied = params[`${id}.type`] ?? (isObject(params[id]) ? (params[id] as BlockEntry).type : params[id]);
  return String(varied ?? flowgraph?.blocks?.[id]?.type ?? id.replace(/(-sink)?$/, '-sink'));
}

/** None, if the flowgraph's files or plugins are no longer there. */
function nodesOf({ flowgraph }: Stored, known: Registry): readonly WiredBlock[] {
  try {
    return flowgraph ? planFlowgraph(flowgraph, { blocks: [...known.values()], onWarning: () => undefined }).nodes : [];
  } catch {
    return [];
  }
}

/** The sink that gave a result, which may lie inside a block made of blocks. */
function sinkIn(id: string, type: string, stored: Stored, known: Registry): Definition | undefined {
  const definition = known.get(type)?.definition;
  if (!stored.flowgraph || (definition && !definition.parts)) return definition;
  return nodesOf(stored, known).find((node) => node.id === id)?.definition;
}

function recogniseSinks(stored: Stored, registry: Registry, warn: (warning: Problem) => void): void {
  const { file, flowgraph } = stored;
  for (const reading of readingsOf(stored)) {
    for (const [block, result] of Object.entries(reading.results)) {
      const type = sinkTypeOf(block, reading, stored);
      const definition = sinkIn(block, type, stored, registry);
      if (!isObject(result) || 'unavailable' in result) continue;
      if (definition && isSink(definition)) {
        try {
          // An exact error rate has no count to draw.
          chartsOf(madeBy('closedForm' in result ? { ...definition, charts: undefined } : definition, result));
        } catch (error) {
          madeBy({ ...definition, charts: undefined, verdict: undefined }, result);
          warn({
            file,
            block,
            message: `it is not a whole result of ${type}, so it has no chart: ${messageOf(error)}`,
          });
        }
      } else if (flowgraph) warn({ file, block, message: `the charts of ${type} need its --plugin FILE.` });
    }
  }
}

/** By id, the name under which each block is overlaid: the first file's for that type, if each has just one of it. */
function sharedIds(stored: Stored, all: readonly Stored[]): (id: string) => string {
  const typesIn = (each: Stored): Map<string, string> => {
    const [first] = readingsOf(each);
    const sinks = Object.keys(first.results).map((id) => [id, sinkTypeOf(id, first, each)] as const);
    const blocks = Object.entries(each.flowgraph?.blocks ?? {}).map(([id, { type }]) => [id, type] as const);
    return new Map([...blocks, ...sinks]);
  };
  const [own, everyones] = [typesIn(stored), all.map(typesIn)];
  return (id) => {
    const kin = everyones.map((types) => [...types.keys()].filter((other) => types.get(other) === own.get(id)));
    const shared = kin.every(({ length }) => length <= 1) ? (kin.flat()[0] ?? id) : id;
    return own.has(shared) ? id : shared;
  };
}

function overlaid(all: readonly Stored[]): Reading[] {
  const files = all.map((stored) => {
    const idOf = sharedIds(stored, all);
    const rename = <Value>(byKey: Readonly<Record<string, Value>>): Record<string, Value> =>
      Object.fromEntries(Object.entries(byKey).map(([key, value]) => [key.replace(/^[^.]+/, idOf), value]));
    const readings = readingsOf(stored).map(({ params, results }) => ({
      params: { ...rename(params), case: [stored.label, params.case].filter(Boolean).join(': ') },
      results: rename(results),
    }));
    return { readings, blocks: rename(stored.flowgraph?.blocks ?? {}) };
  });
  // A number that one file varies and another holds fixed still places the other's points on the same axis.
  const keys = new Set(files.flatMap(({ readings }) => Object.keys(readings[0].params)));
  return files.flatMap(({ readings, blocks }) => {
    const settings = [...keys].map((key) => [key, blocks[key.split('.')[0]]?.[key.split('.')[1]]]);
    const fixed = Object.fromEntries(settings.filter(([, value]) => typeof value === 'number'));
    return readings.map(({ params, results }) => ({
      params: { case: params.case, ...fixed, ...(params as object) },
      results,
    }));
  });
}

/** An answer for each file, the charts of all together, and then a table for each. */
export function storedFindings(
  all: readonly Stored[],
  registry: Registry,
  warn: (warning: Problem) => void,
): { answers: Answer[]; sections: Section[] } {
  for (const stored of all) recogniseSinks(stored, registry, warn);
  const nodes = all.map((stored) => nodesOf(stored, registry));
  const answers = all.map(({ flowgraph, points, results = {} }, i) =>
    points ? sweepAnswer({ flowgraph, points }, registry, nodes[i]) : runAnswer(results, nodes[i]),
  );
  const tables = all.map(({ label, points, results = {} }) => ({
    name: 'results',
    heading: all.length > 1 ? `Every result of ${label}` : 'Every result',
    table: points ? sweepTable(points) : resultsTable(results),
    folded: true,
  }));
  function charts(): Section[] {
    if (all.length > 1) return arrangedSweepSections({ points: overlaid(all) }, registry);
    const [{ flowgraph, points, results = {} }] = all;
    return points ? arrangedSweepSections({ flowgraph, points }, registry, nodes[0]) : runSections(results, nodes[0]);
  }
  return { answers, sections: [...charts(), ...tables] };
}
