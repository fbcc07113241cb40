import type { Problem } from '@ncflow/core';
import { describeProblem } from '@ncflow/validation';

export interface Progress {
  readonly done: number;
  readonly total?: number;
}

const { stderr } = process;
/** A terminal's line is redrawn often. A log gets a new line now and then. */
const INTERVAL_MS = stderr.isTTY ? 100 : 5000;
const ERASE_LINE = stderr.isTTY ? '\r\x1b[K' : '';

/** Writes to standard error, over any progress line. Users' text cannot steer the terminal. */
export function printLine(text: string): void {
  stderr.write(`${ERASE_LINE}${text.replace(/(?!\n)\p{Cc}/gu, ' ')}\n`);
}

export const printWarning = (warning: Problem): void => printLine(`warning: ${describeProblem(warning)}`);

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function describe({ done, total }: Progress, seconds: number): string {
  if (!total || !done) return `${done} so far`;
  const share = Math.min(1, done / total);
  const bar = '█'.repeat(Math.floor(20 * share)).padEnd(20, '░');
  return `${bar} ${Math.floor(100 * share)}%, ${formatDuration((seconds * (1 - share)) / share)} left`;
}

/** Shows on standard error how far some work has come, and how long the rest should take. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const start = performance.now();
  let shown = start;
  try {
    return await work((progress) => {
      const now = performance.now();
      if (now - shown < INTERVAL_MS) return;
      shown = now;
      const line = `${label} ${describe(progress, (now - start) / 1000)}`;
      stderr.write(stderr.isTTY ? ERASE_LINE + line.slice(0, (stderr.columns || 80) - 1) : `${line}\n`);
    });
  } finally {
    stderr.write(ERASE_LINE);
  }
}
