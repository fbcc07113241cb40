import { type BigIntStats, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

/** As many as Linux follows before it reports a loop. */
const MAX_LINKS = 40;

/** Whether two paths name one file, through symbolic and hard links, and even before it exists. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statIfPresent(a), statIfPresent(b)];
  // Some network drives number every file 0.
  if (first?.ino && second?.ino) return first.dev === second.dev && first.ino === second.ino;
  return realPath(a) === realPath(b);
}

/** Where a write to `path` would land. Unlike `realpath`, it copes with missing files and dangling links. */
export function realPath(path: string, linksLeft: number = MAX_LINKS): string {
  const existing = attempt(() => realpathSync.native(path));
  if (existing !== undefined) return existing;
  if (dirname(path) === path) return resolve(path);

  const folder = realPath(dirname(path), linksLeft);
  const file = join(folder, basename(path));
  const link = attempt(() => readlinkSync(file));
  if (link === undefined || linksLeft === 0) return file;
  // Not `join`, which would cancel a `..` against a folder that is itself a link.
  return realPath(isAbsolute(link) ? link : folder + sep + link, linksLeft - 1);
}

export function statIfPresent(path: string): BigIntStats | undefined {
  return attempt(() => statSync(path, { bigint: true }));
}

function attempt<T>(lookUp: () => T): T | undefined {
  try {
    return lookUp();
  } catch {
    return undefined;
  }
}
