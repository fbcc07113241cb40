/**
 * How a command ends on a signal. A handler in JavaScript runs only when the main thread is free, so there is none
 * until there is something to tidy up: the system then ends the process at once, whatever it is doing. With the
 * handlers comes a watchdog thread, which answers Ctrl-C when they cannot.
 */
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { Worker } from 'node:worker_threads';

const WATCHDOG_START_MS = 2000;

/** Node forgets that `nohup` told it to ignore SIGHUP, but `nohup` also takes both outputs off the terminal. */
const outlivesTerminal = !isatty(1) && !isatty(2);
const signals: NodeJS.Signals[] = outlivesTerminal ? ['SIGINT', 'SIGTERM'] : ['SIGINT', 'SIGTERM', 'SIGHUP'];

let interruption: AbortController | undefined;
let isCatching = false;

function startWatchdog(): void {
  const isWatching = new Int32Array(new SharedArrayBuffer(4));
  new Worker(new URL('../command/watchdog.js', import.meta.url), { workerData: isWatching, execArgv: [], env: {} })
    .on('message', () => process.emit('SIGINT', 'SIGINT'))
    // Without it, the handlers still serve a main thread that is free.
    .on('error', () => undefined)
    .unref();
  // A loop that began before it watches would swallow a Ctrl-C.
  Atomics.wait(isWatching, 0, 0, WATCHDOG_START_MS);
}

function catchSignals(): void {
  if (isCatching) return;
  isCatching = true;
  for (const signal of signals) {
    process.on(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      if (!interruption || interruption.signal.aborted) process.exit();
      interruption.abort();
    });
  }
  startWatchdog();
}

/** From now on, the first Ctrl-C or SIGTERM raises this signal. After Ctrl-C, the command has 1.5 s to end by itself. */
export function interruptSignal(): AbortSignal {
  interruption ??= new AbortController();
  catchSignals();
  return interruption.signal;
}

export function endOnSignals(): void {
  if (outlivesTerminal) process.on('SIGHUP', () => undefined);
  // What must be tidied up, such as an unfinished file or a lock, listens for `exit`, which a signal's default skips.
  process.on('newListener', (event) => event === 'exit' && catchSignals());
  // The first process of a container gets only the signals that it catches.
  if (process.pid === 1) catchSignals();
}
