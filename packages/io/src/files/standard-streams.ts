/** The path `-`: standard input for a source, and standard output for a sink. */
import { isatty } from 'node:tty';
import type { BlockContext } from '@ncflow/core';
import { refuse, writeFailure } from '@ncflow/validation';
import { reserveFile } from './claim-file.js';

export const [STANDARD_INPUT, STANDARD_OUTPUT] = ['/dev/stdin', '/dev/stdout'];

export const isStandard = (given: string, stream: string): boolean => given === '-' || given === stream;

/** Claims the stream under its device's name, so that a file which the shell redirects to it is protected too. */
export function claimStandard(path: string, context: BlockContext): void {
  const [name, mode] = path === STANDARD_INPUT ? (['input', 'read'] as const) : (['output', 'write'] as const);
  if ([...context.run.files].some((use) => use.path === path)) {
    refuse(`only one block can use standard ${name}. Give the others a file.`, 'path');
  }
  reserveFile({ path, mode }, context);
}

let isTaken = false;

/** Whether samples have gone to standard output, so that text must go elsewhere. */
export const isStandardOutputTaken = (): boolean => isTaken;

/** Gives a function that writes to standard output. When the reader leaves, the run ends unless it has files to write. */
export function standardOutputWriter(context: BlockContext): (bytes: Uint8Array) => Promise<void> {
  claimStandard(STANDARD_OUTPUT, context);
  const { stdout } = process;
  let hasReader = true;
  // The write's callback gets the error too.
  const ignore = (): void => {};
  stdout.on('error', ignore);
  context.onEnd(() => stdout.off('error', ignore));

  return async (bytes) => {
    if (!hasReader) return;
    if (isatty(1)) refuse('standard output is a terminal. Pipe it to a program, or give a file.', 'path');
    isTaken = true;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => stdout.write(bytes, done));
    if (!error) return;
    if (error.code !== 'EPIPE' && error.code !== 'ECONNRESET') throw writeFailure(error, 'standard output');
    hasReader = false;
    const { run } = context;
    if ([...run.files].some(({ path, mode }) => mode === 'write' && path !== STANDARD_OUTPUT)) return;
    run.isCutShort = true;
    context.warn('the reader of standard output has left, so the run ends here.');
  };
}
