/** Runs one job at a time, off the page's thread. A newer request ends the one before. */
import { InputError } from '@ncflow/core';
import { nextTask } from '@ncflow/core/internal';
import { messageOf } from '@ncflow/validation';
import { toPlain } from '../model/offer.js';
import { loadPlugins } from '../plugins/load.js';
import { perform } from './jobs.js';
import type { Request, Response, Update } from './messages.js';

let current = new AbortController();

addEventListener('message', async ({ data: { serial, job, plugins } }: MessageEvent<Request>) => {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  const report = ({ errors, warnings, ...update }: Update): void => {
    const problems = {
      ...(errors && { errors: errors.map(toPlain) }),
      ...(warnings && { warnings: warnings.map(toPlain) }),
    };
    if (!signal.aborted) postMessage({ serial, ...update, ...problems } satisfies Response);
  };
  report({});
  // Requests that piled up during a long step are all read first, so that only the last is begun.
  await nextTask();
  try {
    await loadPlugins(plugins);
    if (job && !signal.aborted) await perform(job, report, signal);
    report({ isDone: true });
  } catch (error) {
    report({ isDone: true, errors: error instanceof InputError ? error.problems : [{ message: messageOf(error) }] });
  }
});
