/** Threads that outlast a sweep, so that the next one finds them started, with their code compiled and their designs made. */
import type { Executor } from './executor.js';
import { startThreads } from './threads.js';

export type StartThreads = typeof startThreads;

/** Sweeps that are given `start` share their threads, which end with the work. */
export async function withKeptThreads<Result>(
  work: (start: StartThreads) => Promise<Result>,
  startAnew: StartThreads = startThreads,
): Promise<Result> {
  const kept = new Map<string, Promise<Executor>>();
  try {
    return await work(async (count, setup) => {
      const key = JSON.stringify([count, setup]);
      const threads = kept.get(key) ?? startAnew(count, setup);
      kept.set(key, threads);
      return { ...(await threads), close: async () => undefined };
    });
  } finally {
    await Promise.allSettled([...kept.values()].map(async (threads) => (await threads).close()));
  }
}
