import { useEffect, useState } from 'react';
import { servedPlugins } from '../plugins/bundle.js';
import { pluginBlocks } from '../plugins/load.js';
import type { Job, Request, Response, Update } from './messages.js';

/** A worker that takes longer than this to heed a request is deep in work that is no longer wanted, and is replaced. */
const PATIENCE_MS = 1000;

class Engine {
  #worker?: Worker;
  #serial: number = 0;
  #overdue?: number;

  send(job: Job | undefined, onUpdate: (update: Update) => void): void {
    const plugins = pluginBlocks.length > 0 ? servedPlugins() : undefined;
    const request: Request = { serial: ++this.#serial, job, plugins };
    clearTimeout(this.#overdue);
    const replace = (): void => {
      this.#worker?.terminate();
      this.#worker = undefined;
      this.send(job, onUpdate);
    };
    if (this.#worker) this.#overdue = window.setTimeout(replace, PATIENCE_MS);
    this.#worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    this.#worker.onmessage = ({ data }: MessageEvent<Response>): void => {
      if (data.serial !== request.serial) return;
      clearTimeout(this.#overdue);
      onUpdate(data);
    };
    this.#worker.onerror = ({ message }): void =>
      onUpdate({ isDone: true, errors: [{ message: message ?? 'The engine did not start.' }] });
    this.#worker.postMessage(request);
  }
}

export interface Outcome extends Update {
  /** The version that the readings came from. They stay on show until the next has some. */
  readonly readingsOf?: string;
  /** The version that the rest came from. */
  readonly version?: string;
}

/**
 * Keeps a worker on a job for one version of the flowgraph. Both are JSON, so that an edit which changes no number does
 * not start it again.
 */
export function useJob(
  job: string | undefined,
  isRunning: boolean,
  version: string | undefined,
  delayMs: number = 0,
): Outcome {
  const [engine] = useState(() => new Engine());
  const [outcome, setOutcome] = useState<Outcome>({});
  useEffect(() => {
    if (!isRunning || job === undefined) return engine.send(undefined, () => undefined);
    setOutcome(({ readings, readingsOf, symbols, settled }) => ({ readings, readingsOf, symbols, settled, version }));
    const start = (): void =>
      engine.send(JSON.parse(job), (update) =>
        setOutcome((known) => ({ ...known, ...update, ...(update.readings && { readingsOf: version }) })),
      );
    if (delayMs === 0) return start();
    const timer = setTimeout(start, delayMs);
    return () => clearTimeout(timer);
  }, [engine, job, isRunning, version, delayMs]);
  return outcome;
}
