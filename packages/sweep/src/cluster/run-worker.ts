import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { z } from '@ncflow/core';
import { loadPlugins } from '@ncflow/io/internal';
import { parseParams } from '@ncflow/validation';
import { limitsSchema } from '../options.js';
import { codeIn } from '../provenance.js';
import { startThreads } from '../threads.js';
import type { ServeOptions, serve } from './serve.js';

export interface WorkerOptions extends Omit<ServeOptions, 'code'> {
  readonly plugins?: readonly string[];
  readonly workers?: number;
}

const numbers = limitsSchema.pick({ workers: true }).extend({ idleSeconds: z.number().positive().optional() });

/** BullMQ is slow to load, so only what uses a queue loads it. */
export const serveQueue: typeof serve = async (...args) => (await import('./serve.js')).serve(...args);

/** Lends this machine's cores to the sweeps on a queue, until the signal comes. */
export async function runWorker(address: string, options: WorkerOptions): Promise<void> {
  const { workers = availableParallelism() } = parseParams(numbers, options);
  const { plugins = [] } = options;
  await loadPlugins(plugins);
  const modules = plugins.map((path) => resolve(path));
  const code = Object.fromEntries([...(await codeIn(modules))].map(([{ type }, digest]) => [type, digest]));
  const threads = await startThreads(workers, { modules, isRemote: true });
  try {
    await serveQueue(address, threads, { ...options, code });
  } finally {
    await threads.close();
  }
}
