/**
 * Each sweep puts a file of its own in the folder, and only then looks for others. So two that start together
 * cannot both go ahead, and a dead one's file can be removed with no race.
 */
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { refuse } from '@ncflow/validation';

/** Where the system cannot say whether its process lives, a lock is known by the time on its file. */
const [HEARTBEAT_MS, STALE_MS] = [5000, 30_000];
/** All that a lock says is in its name, since a full disk may take an empty file and nothing more. */
const NAME = /^\.lock_(\d+)_(\d*)_[\da-f-]+_(.*)$/;

/** When the process started, where the system says: it tells a process from a later one with its number. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return undefined;
  }
}

/** Undefined if a process has that number, but may be a later one. */
function isRunning(pid: number, start: string): boolean | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const found = startOf(pid);
  return found && start ? found === start : undefined;
}

export interface Lock {
  /** Refuses to go on if the lock has lapsed and been taken, as it may while its process is suspended. */
  check(): void;
  release(): void;
}

/** Refuses a folder that another sweep is writing. */
export function lockFolder(folder: string): Lock {
  const here = encodeURIComponent(hostname());
  const own = join(folder, `.lock_${process.pid}_${startOf(process.pid) ?? ''}_${randomUUID()}_${here}`);
  writeFileSync(own, '');
  const heartbeat = setInterval(() => {
    try {
      utimesSync(own, new Date(), new Date());
    } catch {
      // A disk that fails will fail the journal too, with a better message.
    }
  }, HEARTBEAT_MS).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    process.off('exit', release);
    rmSync(own, { force: true });
  };
  process.on('exit', release);

  for (const name of readdirSync(folder)) {
    const [, pid, start, host] = name.match(NAME) ?? [];
    const path = join(folder, name);
    if (!pid || path === own) continue;
    const age = statSync(own).mtimeMs - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    const isAlive = host === here ? isRunning(Number(pid), start) : undefined;
    if (isAlive ?? age < STALE_MS) {
      release();
      const wait = isAlive ? '' : ` If it has died, its lock lapses within ${STALE_MS / 1000} s.`;
      refuse(
        `another sweep (process ${pid} on ${host}) is writing "${folder}", and holds the lock "${path}". Wait for it, or choose another folder.${wait}`,
      );
    }
    rmSync(path, { force: true });
  }
  const check = (): void => {
    if (!existsSync(own))
      refuse(`the lock "${own}" is gone, so another sweep may be writing "${folder}". The trials so far are kept.`);
  };
  return { check, release };
}
