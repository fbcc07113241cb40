import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { runSweep } from '@ncflow/sweep';
import { table } from '../../markdown.js';
import { freePort, hasRedis, kill, startRedis } from '../../redis.js';
import { interleave, median, timePrograms } from '../measure.js';
import { BER, COMMAND, flowgraphIn, ncflowSweep, pathOf, ROOT } from '../ncflow.js';
import { type Section, type Settings, whole } from '../section.js';

async function withWorker<Result>(args: string[], work: () => Promise<Result>): Promise<Result> {
  const worker = spawn(process.execPath, args);
  await once(worker.stderr, 'data');
  return work().finally(() => kill(worker));
}

/** Trials a second of the coordinator's own CPU time, with a worker that answers at once. */
async function ceiling(queue: string, trials: number): Promise<number> {
  const stop = new AbortController();
  let count = 0;
  let start = process.cpuUsage();
  const onProgress = (): void => {
    if (++count === trials) start = process.cpuUsage();
    if (count === 2 * trials) stop.abort();
  };
  const vary = { 'noise.ebN0Db': [0, 5, 10, 15, 20, 25, 30, 35, 40] };
  await runSweep(flowgraphIn(BER), {
    queue,
    vary,
    maxSymbols: 1e15,
    signal: stop.signal,
    onProgress,
  });
  const { user, system } = process.cpuUsage(start);
  return (1e6 * trials) / (user + system);
}

async function measure(queue: string, { rounds, sized }: Settings): Promise<string[]> {
  const symbols = sized(600_000);
  const programs = [ncflowSweep(BER, symbols, 2), ncflowSweep(BER, symbols, 2, '--queue', queue)];
  const real = [join(ROOT, COMMAND), 'worker', '--queue', queue, '--workers', '2'];
  const [local, queued] = (await withWorker(real, () => timePrograms(programs, rounds))).map(median);
  const instant = ['--import', pathOf('../register.mjs'), pathOf('probes/instant-worker.ts'), queue];
  const [rates] = await withWorker(instant, () =>
    interleave([sized(3000)], rounds, (trials) => ceiling(queue, trials)),
  );
  const rows = [
    ['Local threads', local.toFixed(1), ''],
    ['Queue', queued.toFixed(1), `${(queued / local).toFixed(2)}×`],
  ];
  return [
    `${whole(symbols)} symbols of the BER chain, fused, on 2 threads, with Redis on loopback and the worker already running.`,
    table(['Trials run on', 'Seconds', 'Time against local'], rows),
    `With a worker that answers at once, the coordinator of a nine-point curve takes ${whole(median(rates))} trials for each second of its CPU time.`,
  ];
}

export const queue: Section = {
  title: 'The queue',
  async run(settings) {
    if (!hasRedis()) return ['Skipped: it needs `redis-server` (`apt-get install redis-server`).'];
    const redis = await startRedis(await freePort());
    return measure(`redis://127.0.0.1:${redis.port}`, settings).finally(redis.stop);
  },
};
