import { MessagePort } from 'node:worker_threads';
import { RunError } from '@ncflow/validation';

const STALLED = 'a trial has stalled. Look in your own blocks for a promise or a stream that never ends.';

let poolPorts: MessagePort[] | undefined;

/**
 * Fails if this thread runs out of things to wait for before the work is done. Node says so only when nothing keeps
 * the thread alive, so the pool's ports are let go meanwhile. The pool does not show them, but before the first task
 * they are the only ones open.
 */
export async function unlessStalled<Result>(work: () => Promise<Result>): Promise<Result> {
  const { _getActiveHandles: handles } = process as { _getActiveHandles?: () => unknown[] };
  poolPorts ??= (handles?.() ?? []).filter((handle) => handle instanceof MessagePort);
  let onStall = (): void => undefined;
  const stall = new Promise<never>((_, reject) => {
    onStall = () => setImmediate(reject, new RunError(STALLED));
  });
  process.once('beforeExit', onStall);
  for (const port of poolPorts) port.unref();
  try {
    return await Promise.race([work(), stall]);
  } finally {
    for (const port of poolPorts) port.ref();
    process.off('beforeExit', onStall);
  }
}
