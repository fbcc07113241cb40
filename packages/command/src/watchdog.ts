/** A thread that hears Ctrl-C, and ends the process if the main thread does not, as when it is in an endless loop. */
import { setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';

const [GRACE_MS, TIDYING_MS] = [1500, 300];

const isWatching = workerData as Int32Array;

/** `breakOnSigint` is the one way for a thread to hear a signal. While it lasts, no other thread hears this one. */
function sleepUntilInterrupt(limitMs: number): void {
  function sleep(): void {
    Atomics.store(isWatching, 0, 1);
    Atomics.notify(isWatching, 0);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, limitMs);
  }
  try {
    runInNewContext('sleep()', { sleep }, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
  }
}

/** Only the inspector can break into running code. This session is within the process, and opens no port. */
async function tidyUpMainThread(): Promise<void> {
  const session = new (await import('node:inspector/promises')).Session();
  session.connectToMainThread();
  await session.post('Runtime.evaluate', { expression: "process.emit('exit', 130)" });
}

sleepUntilInterrupt(Number.POSITIVE_INFINITY);
parentPort?.postMessage('SIGINT');
// A second Ctrl-C cuts the grace short.
sleepUntilInterrupt(GRACE_MS);
try {
  // The main thread may be stuck outside JavaScript.
  await Promise.race([tidyUpMainThread(), setTimeout(TIDYING_MS)]);
} finally {
  // The signal now has its default effect again.
  process.kill(process.pid, 'SIGINT');
}
