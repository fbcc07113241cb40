import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { pinned } from './machine.js';

export interface Program {
  readonly command: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** By default, all. */
  readonly cores?: number;
}

export async function execute({ command, env, cores }: Program): Promise<{ stdout: string; stderr: string }> {
  const [file, ...args] = cores ? pinned(command, cores) : command;
  return promisify(execFile)(file, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 26 });
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The wall time and the peak resident set of a Node program. */
export async function weigh({ command: [node, ...args] }: Program): Promise<{ seconds: number; megabytes: number }> {
  const probe = fileURLToPath(new URL('probes/peak-memory.cjs', import.meta.url));
  const start = performance.now();
  const { stderr } = await execute({ command: [node, '--require', probe, ...args] });
  return { seconds: (performance.now() - start) / 1000, megabytes: (Number(stderr.split('\n').at(-1)) * 1024) / 1e6 };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Each round measures every subject once, so that a change in the machine's speed falls on all alike. */
export async function interleave<Subject, Value>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<Value>,
): Promise<Value[][]> {
  const values = subjects.map((): Value[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, subject] of subjects.entries()) values[index].push(await measure(subject));
  }
  return values;
}

/** Wall times of whole processes, with a list for each program. */
export const timePrograms = (programs: readonly Program[], rounds: number): Promise<number[][]> =>
  interleave(programs, rounds, (program) => secondsOf(() => execute(program)));
