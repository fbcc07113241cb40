/** Whose sweep a folder holds. It is an entry of its own, so that writing a report loads no more of this package. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isSameFile } from '@ncflow/io/internal';
import { refuse } from '@ncflow/validation';

export const JOURNAL_FILE = 'journal.jsonl';

const ownFolders = new Set<string>();

/** Notes that this program sweeps in that folder, and so may write the report there. */
export function claimFolder(folder: string): void {
  ownFolders.add(resolve(folder));
}

/** Refuses the folder of another program's sweep, running or not: it has a journal from the moment it is locked. */
export function checkNoOtherSweep(folder: string): void {
  const journal = join(folder, JOURNAL_FILE);
  if (!existsSync(journal) || [...ownFolders].some((own) => isSameFile(own, folder))) return;
  refuse(
    `"${folder}" belongs to a sweep (it holds ${JOURNAL_FILE}), whose results would be replaced. Choose another folder.`,
  );
}
