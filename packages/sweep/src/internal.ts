export { runWorker, serveQueue } from './cluster/run-worker.js';
export type { Executor } from './executor.js';
export { type StartThreads, withKeptThreads } from './kept-threads.js';
export { limitsSchema } from './options.js';
export { performSweep } from './perform-sweep.js';
export { openJournal, planSweep } from './plan-sweep.js';
export { exceptSymbolLimit } from './stop-rule.js';
export { createTrialRunner } from './trial.js';
