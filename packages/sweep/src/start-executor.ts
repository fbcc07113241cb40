import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { refuse } from '@ncflow/validation';
import type { Executor } from './executor.js';
import type { Point } from './point.js';
import { codeIn, ownDefinitions, type Provenance } from './provenance.js';
import type { Sweep } from './sweep.js';
import { startThreads } from './threads.js';
import { createTrialRunner } from './trial.js';

/** Under a tenth of a second of work, which is less than it takes to start a thread. */
const BRIEF_SAMPLES = 2 ** 21;
/** In a shorter symbol, the work is mostly not in the samples. */
const LEAST_SYMBOL_SAMPLES = 2048;

function isBrief(points: readonly Point[]): boolean {
  const samplesOf = ({ expectedSymbols, schedule: { link } }: Point): number =>
    link ? expectedSymbols * Math.max(link.fftSize, LEAST_SYMBOL_SAMPLES) : Number.POSITIVE_INFINITY;
  return points.reduce((sum, point) => sum + samplesOf(point), 0) <= BRIEF_SAMPLES;
}

/** Where a sweep's trials run: on a queue if it names one, or else on threads if they can load its blocks. */
export async function startExecutor({ source, options, points, onWarning, provenance }: Sweep): Promise<Executor> {
  const { blocks = [], modules = [], directory } = source;
  const own = ownDefinitions(points.map(({ plan }) => plan));
  const loadable = await codeIn(own.length > 0 ? modules : []);
  const inMemory = own.find((definition) => !loadable.has(definition));
  const remedy = 'Name its file in "plugins".';

  if (options.queue !== undefined) {
    const { inputs } = provenance as Provenance;
    if (inMemory) refuse(`other machines cannot load the block type "${inMemory.type}". ${remedy}`);
    for (const path of Object.keys(inputs))
      refuse(`workers open no files, so a sweep that reads "${path}" cannot go on a queue. Run it on this machine.`);
    const { startQueue } = await import('./cluster/queue-executor.js');
    return startQueue(options.queue, provenance as Provenance, onWarning);
  }

  // Users' blocks may take any time, and threads keep their faults and their logs apart.
  const workers = own.length === 0 && isBrief(points) ? 1 : (points[0].limits.workers ?? availableParallelism());
  if (workers > 1 && !inMemory)
    return (options.startThreads ?? startThreads)(workers, { modules: own.length > 0 ? modules : [], directory });
  if (workers > 1)
    onWarning({
      message: `other threads cannot load the block type "${inMemory?.type}", so the sweep runs on one. ${remedy}`,
    });
  const runTrial = createTrialRunner([...blocks, ...(options.blocks ?? [])], { directory });
  // Trials too short to yield by themselves must still let signals in.
  return { capacity: 1, run: (task) => setImmediate(task).then(runTrial), close: async () => undefined };
}
