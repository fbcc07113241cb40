import { type PinnedCode, pinnedCode } from '@ncflow/io/internal';
import { type Executor, fromReply } from './executor.js';
import { codeOf } from './provenance.js';
import type { TrialSetup } from './trial.js';

export interface ThreadSetup extends TrialSetup {
  /** Files of code with the user's blocks. */
  readonly modules: readonly string[];
}

export interface ThreadData extends ThreadSetup {
  readonly pinned: PinnedCode;
  /** What each of the modules must come to. */
  readonly digests: readonly string[];
}

export async function startThreads(count: number, setup: ThreadSetup): Promise<Executor> {
  const { Piscina } = await import('piscina');
  const workerData: ThreadData = { ...setup, digests: setup.modules.map(codeOf), pinned: pinnedCode() };
  const worker =
    setup.modules.length > 0
      ? new URL('./worker.js', import.meta.url)
      : new URL('../sweep/standalone-worker.js', import.meta.url);
  const pool = new Piscina({
    filename: worker.href,
    minThreads: count,
    maxThreads: count,
    workerData,
    // Flags such as --input-type are for the main program, and stop a thread from starting.
    execArgv: [],
    // A worker that blocks between tasks would never pass on what a user's block logs.
    atomics: 'disabled',
    // Left alone, each thread's young heap grows in a long sweep, for no gain in speed that shows.
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  return {
    capacity: 2 * count,
    run: async (task, signal) => fromReply(await pool.run(task, { signal })),
    close: () => pool.destroy(),
  };
}
