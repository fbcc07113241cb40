import { InputError, type Problem } from '@ncflow/core';
import { messageOf, writeFailure } from '@ncflow/validation';
import { type Command, CommanderError } from 'commander';
import { guardStandardOutput } from './output.js';
import { printLine } from './progress.js';
import { endOnSignals } from './signals.js';

const [FAILED, BAD_INPUT] = [1, 2];
const STALLED = 'the run has stalled. Look in your own blocks for a promise or a stream that never ends.';

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (process.env.NCFLOW_DEBUG) console.error(error);
  const lines = error instanceof InputError ? error.message.split('\n') : [messageOf(error)];
  for (const line of lines) printLine(`error: ${line}`);
  return error instanceof InputError ? BAD_INPUT : FAILED;
}

/** The library names an option at fault as `minErrors`, where the user typed --min-errors. */
function atFlag(problem: Problem, { options }: Command): Problem {
  const { file, block, path = [], message } = problem;
  const option = options.find((each) => each.attributeName() === path[0]);
  return option && !file && block === undefined && path.length === 1 ? { file: option.long, message } : problem;
}

function overrideExits(command: Command): void {
  command.exitOverride().commands.forEach(overrideExits);
}

/** Runs a program to its exit status: 0, 2 for bad input, or 1 for a failed run. Errors show no stack trace. */
export async function runCommand(program: Command): Promise<void> {
  overrideExits(program);
  let running = program;
  program.hook('preAction', (_, command) => {
    running = command;
    if (command.opts().json) guardStandardOutput();
  });
  endOnSignals();
  // A reader that has had enough, such as `head`, must not cost the files that are still to be written.
  for (const [name, stream] of Object.entries({ output: process.stdout, error: process.stderr })) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') process.exit(report(writeFailure(error, `standard ${name}`)));
    });
  }
  const onStall = (): never => process.exit(report(new Error(STALLED)));
  process.once('beforeExit', onStall);
  process.on('uncaughtException', (error) => process.exit(report(error)));
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(
      error instanceof InputError ? new InputError(error.problems.map((problem) => atFlag(problem, running))) : error,
    );
  } finally {
    process.off('beforeExit', onStall);
  }
}
