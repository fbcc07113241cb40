/** Stored runs and sweeps drawn again. Several are one sweep, in which each file is a case. */
import { chartsOf, type Problem } from '@ncflow/core';
import { type Definition, isSink, madeBy } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { isObject, planFlowgraph, type Registry } from '@ncflow/flowgraph/internal';
import type { SweepPoint } from '@ncflow/sweep';
import { messageOf } from '@ncflow/validation';
import type { Section } from '../draw/report.js';
import { resultSections, resultsTable } from './result-sections.js';
import { sweepSections } from './sweep-charts.js';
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

/** The sink that gave a result, which may lie inside a block made of blocks. */
function sinkIn(id: string, type: string, { flowgraph }: Stored, known: Registry): Definition | undefined {
  const definition = known.get(type)?.definition;
  if (!flowgraph || (definition && !definition.parts)) return definition;
  try {
    const { nodes } = planFlowgraph(flowgraph, { blocks: [...known.values()], onWarning: () => undefined });
    return nodes.find((node) => node.id === id)?.definition;
  } catch {
    return undefined;
  }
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
          madeBy({ ...definition, charts: undefined }, result);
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

/** The charts of all the files together, and then a table for each. */
export function storedSections(
  all: readonly Stored[],
  registry: Registry,
  warn: (warning: Problem) => void,
): Section[] {
  for (const stored of all) recogniseSinks(stored, registry, warn);
  const tables = all.map(({ label, points, results = {} }) => ({
    name: 'results',
    heading: all.length > 1 ? label : 'Results',
    table: points ? sweepTable(points) : resultsTable(results),
  }));
  if (all.length > 1) return [...sweepSections({ points: overlaid(all) as SweepPoint[] }), ...tables];
  const [{ points, results = {} }] = all;
  return [...(points ? sweepSections({ points }) : resultSections(results)), ...tables];
}
