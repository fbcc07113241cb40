import { accessSync, constants, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BlockContext, z } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import { messageOf, refuse } from '@ncflow/validation';
import { checkWritable } from './atomic-file.js';
import { isSameFile, statIfPresent } from './same-file.js';

export const pathSchema = z.string().min(1);

const readFaults: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'there is no permission to read it',
};

/** Refuses a path that cannot be read, and says why. */
export function checkReadable(path: string): Stats {
  let stats: Stats;
  try {
    accessSync(path, constants.R_OK);
    stats = statSync(path);
  } catch (error) {
    refuse(`cannot read "${path}": ${readFaults[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}.`);
  }
  return stats.isDirectory() ? refuse(`cannot read "${path}": it is a folder, not a file.`) : stats;
}

/** Checks that a block may use a file and that nothing in the run overwrites another's. Gives its full path. */
export function claimFile(given: string, mode: FileUse['mode'], context: BlockContext): string {
  const use = { path: resolve(context.run.directory, given), mode };
  try {
    if (mode === 'read') checkReadable(use.path);
    else checkWritable(use.path);
  } catch (error) {
    const isElsewhere = use.path !== resolve(given);
    refuse(`${messageOf(error)}${isElsewhere ? " Paths start from the flowgraph's folder." : ''}`, 'path');
  }
  reserveFile(use, context);
  return use.path;
}

/** Refuses a use that clashes with another in the run, and keeps later ones from clashing with it. */
export function reserveFile(use: FileUse, { run, onEnd }: BlockContext): void {
  const { mode } = use;
  const isDevice = statIfPresent(use.path)?.isCharacterDevice();
  const clash = [...run.files].find(
    (other) => [mode, other.mode].includes('write') && isSameFile(other.path, use.path),
  );
  if (clash && !isDevice) {
    const fault = clash.mode === mode ? 'would be written twice' : 'is an input, and an output would overwrite it';
    refuse(`"${use.path}" ${fault}. Choose another path.`, 'path');
  }
  run.files.add(use);
  onEnd(() => run.files.delete(use));
}
