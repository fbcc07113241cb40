/** A thread that ends the process when a signal has not, as when the main thread is in a long or endless loop. */
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import type { WatchdogSetup } from './signals.js';

const [GRACE_MS, TIDYING_MS] = [1500, 300];

interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  stop(): void;
}

const { signals, isWatching, mayTakeItsTime } = workerData as WatchdogSetup;

async function end(signal: NodeJS.Signals, handle: SignalHandle): Promise<void> {
  await setTimeout(GRACE_MS);
  if (signal === 'SIGTERM' && Atomics.exchange(mayTakeItsTime, 0, 0)) return;
  try {
    handle.stop();
    // Only the inspector can break into running code. This session is within the process, and opens no port.
    const session = new (await import('node:inspector')).Session();
    session.connectToMainThread();
    // Under a session, `process.exit` would wait for it. So tidy up, and leave the rest to the signal's default.
    session.post('Runtime.evaluate', {
      expression: `process.emit('exit', ${128 + constants.signals[signal]});
        process.removeAllListeners('${signal}').kill(process.pid, '${signal}');`,
    });
    await setTimeout(TIDYING_MS);
  } finally {
    // The main thread is stuck outside JavaScript.
    process.kill(process.pid, 'SIGKILL');
  }
}

try {
  // In a thread, `process.on` hears no signals. This is what it is built on.
  const { Signal } = (process as unknown as { binding(name: string): { Signal: new () => SignalHandle } }).binding(
    'signal_wrap',
  );
  for (const signal of signals) {
    const handle = new Signal();
    handle.onsignal = () => end(signal, handle);
    handle.start(constants.signals[signal]);
  }
} finally {
  Atomics.store(isWatching, 0, 1);
  Atomics.notify(isWatching, 0);
}
