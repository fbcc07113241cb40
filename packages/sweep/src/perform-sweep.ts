import type { Problem } from '@ncflow/core';
import { placed, resultHeader } from '@ncflow/flowgraph/internal';
import { coordinate } from './coordinator.js';
import type { Executor } from './executor.js';
import type { Resumption } from './journal/recognize.js';
import { checkRelease, journaled } from './journal/resume.js';
import type { SweepResult } from './options.js';
import type { Point } from './point.js';
import { startExecutor } from './start-executor.js';
import { hasStopRule, symbolLimitWarning } from './stop-rule.js';
import type { Sweep } from './sweep.js';

/** A journal goes on with the route and the estimators with which it began, so that its trials can be joined. */
function onItsRoute(executor: Executor, { options }: Sweep, resumption?: Resumption): Executor {
  const isFused = resumption?.journal.isFused ?? options.fuse ?? true;
  const isAsFirstReleased = resumption?.journal.earlier[0]?.release.startsWith('0.1.');
  return {
    get capacity(): number {
      return executor.capacity;
    },
    run: (task, signal) => executor.run({ ...task, isFused, isAsFirstReleased }, signal),
    close: () => executor.close(),
  };
}

export async function performSweep(sweep: Sweep, resumption: Resumption | undefined): Promise<SweepResult> {
  const { options, onWarning } = sweep;
  const { points } = resumption ?? sweep;
  const [{ plan, limits }] = points;
  const sum = (value: (point: Point) => number): number => points.reduce((total, point) => total + value(point), 0);
  const onTrial = (): void =>
    options.onProgress?.({ done: sum((point) => point.symbols), total: sum((point) => point.expectedSymbols) });
  // Every trial may give the same warning with other numbers in it.
  const heard = new Set<string>();
  function onTrialWarning(warning: Problem): void {
    const gist = `${warning.block} ${warning.message.replace(/[\d.,]+/g, '')}`;
    if (!heard.has(gist)) onWarning(plan.place({ ...warning, message: `in one trial, ${warning.message}` }));
    heard.add(gist);
  }
  const workers = onItsRoute(await startExecutor(sweep), sweep, resumption);
  const executor = resumption ? journaled(workers, resumption) : workers;
  try {
    if (resumption) await checkRelease(workers, resumption, options.signal);
    await coordinate(points, executor, {
      signal: options.signal,
      onTrial,
      onWarning: onTrialWarning,
    });
    const short = hasStopRule(limits) ? points.filter(({ stoppedBy }) => stoppedBy === 'symbols').length : 0;
    if (short > 0) onWarning(symbolLimitWarning(short, points.length));
    const summaries = points.map((point) => {
      const { params, symbols, stoppedBy = 'interrupt' } = point;
      return { params, symbols, stoppedBy, results: point.results() };
    });
    return { ...resultHeader, flowgraph: plan.flowgraph, points: summaries };
  } catch (error) {
    throw placed(error, plan.place);
  } finally {
    await executor.close();
  }
}
