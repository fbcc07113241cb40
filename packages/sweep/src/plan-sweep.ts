import type { Problem } from '@ncflow/core';
import { isSource } from '@ncflow/core/internal';
import type { FlowgraphInput } from '@ncflow/flowgraph';
import { asSource, createRegistry, placed, planFlowgraph, warnOnce } from '@ncflow/flowgraph/internal';
import { withPlugins } from '@ncflow/io/internal';
import { parseParams } from '@ncflow/validation';
import { claimFolder } from './folder.js';
import { expandGrid, withNumbers } from './grid.js';
import { Journal } from './journal/journal.js';
import { parameterNames } from './journal/parameters.js';
import { blocksOf, type Resumption, recognize } from './journal/recognize.js';
import { limitsSchema, type Settings, type SweepOptions } from './options.js';
import { Point } from './point.js';
import { provenanceOf } from './provenance.js';
import type { Sweep } from './sweep.js';

/** A fault may lie in one combination of many, and far from what is varied. */
function atPoint(problem: Problem, params: Settings): Problem {
  const settings = Object.entries(params).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return settings.length > 0 ? { ...problem, message: `${problem.message} (At ${settings.join(', ')}.)` } : problem;
}

export async function planSweep(input: FlowgraphInput, options: SweepOptions): Promise<Sweep> {
  const limits = parseParams(limitsSchema, options);
  const source = await withPlugins(asSource(input), options.plugins ?? []);
  const onWarning = warnOnce(options.onWarning);
  const points = expandGrid(options).map(({ params, set }) => {
    try {
      const plan = planFlowgraph(source, { ...options, set, onWarning });
      return new Point(withNumbers(params, plan.flowgraph), plan, limits);
    } catch (error) {
      throw placed(error, (problem) => atPoint(problem, params));
    }
  });
  const isKept = options.journal !== undefined || options.queue !== undefined;
  const provenance = isKept
    ? await provenanceOf(
        source,
        points.map(({ plan }) => plan),
      )
    : undefined;
  if (options.journal !== undefined) claimFolder(options.journal);
  return { source, options, points, onWarning, provenance };
}

/** Locks the sweep's folder and reads its journal, if it has one. Close it when all output is written. */
export async function openJournal(sweep: Sweep): Promise<Resumption | undefined> {
  const { options, points, provenance, onWarning } = sweep;
  if (options.journal === undefined || !provenance) return undefined;
  const { flowgraph, nodes } = points[0].plan;
  const varied = [
    ...[options.vary ?? {}, ...Object.values(options.cases ?? {})].flatMap((settings) => Object.keys(settings)),
    // How much a source sends only sets the default limit.
    ...nodes.filter(({ definition }) => isSource(definition)).map(({ id }) => `${id}.symbols`),
  ];
  const inputs = new Set(points.flatMap(({ plan }) => plan.files.map(({ path }) => path)));
  const parameters = parameterNames(
    points.map(({ plan }) => plan),
    createRegistry(blocksOf(sweep)),
  );
  const record = { ...provenance, flowgraph, varied: [...new Set(varied)], parameters, isFused: options.fuse ?? true };
  const journal = new Journal(options.journal, record, [...inputs], onWarning);
  try {
    return await recognize(journal, sweep);
  } catch (error) {
    journal.close();
    throw error;
  }
}
