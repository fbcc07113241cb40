/** A scratch project that has installed the built ncflow, and the programs that run in it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const TIME_LIMIT_MS = 300_000;
// A queue or a setting of the caller's must not reach the manual's commands.
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NCFLOW_')));
const running = new Set<number>();

export function createProject(folder: string): string {
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  symlinkSync(root, join(folder, 'node_modules/ncflow'));
  for (const name of ['rxjs', '@types'])
    symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
  for (const name of ['examples', 'README.md']) cpSync(join(root, name), join(folder, name), { recursive: true });
  return folder;
}

/** Ends a program with the servers that it started, which share its process group. */
function stop(pid: number): void {
  running.delete(pid);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It left nothing running.
  }
}

export const stopAll = (): void => running.forEach(stop);

/** Throws the end of the program's output unless it succeeds. */
export async function run(cwd: string, [program, ...args]: string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  const log = join(cwd, '.output');
  const output = openSync(log, 'w');
  const child = spawn(program, args, {
    cwd,
    env: { ...inherited, ...env },
    stdio: ['ignore', output, output],
    detached: true,
    timeout: TIME_LIMIT_MS,
  });
  closeSync(output);
  await once(child, 'spawn');
  const pid = child.pid as number;
  running.add(pid);
  const [status, signal] = await once(child, 'exit');
  stop(pid);
  if (status !== 0) throw new Error(`ended with ${signal ?? status}\n${readFileSync(log, 'utf8').slice(-2000)}`);
}
