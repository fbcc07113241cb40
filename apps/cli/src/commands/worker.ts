import { Command, interruptSignal, parseNumber, printLine } from '@ncflow/command';
import { runWorker } from '@ncflow/sweep/internal';
import { type CommonFlags, queueAddress, withPlugins } from '../options.js';

interface WorkerFlags extends CommonFlags {
  readonly queue?: string | true;
  readonly workers?: number;
  readonly idle?: number;
}

async function work({ queue, plugin, workers, idle }: WorkerFlags): Promise<void> {
  await runWorker(queueAddress(queue), {
    plugins: plugin,
    workers,
    idleSeconds: idle,
    signal: interruptSignal(),
    log: printLine,
  });
  // Being told to leave is a worker's normal end.
  process.exitCode = 0;
}

export const workerCommand: Command = withPlugins(new Command('worker'))
  .description("Lend this machine's cores to the sweeps on a queue.")
  .option('--queue [url]', 'a redis:// or rediss:// address (default: $NCFLOW_QUEUE)')
  .option('--workers <n>', 'how many threads (default: one for each core)', parseNumber)
  .option('--idle <seconds>', 'leave after this long with no sweep to work for', parseNumber)
  .action(work);
