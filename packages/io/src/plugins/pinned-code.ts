/**
 * A user's file of code is read once, and every thread runs those bytes. So the text that a sweep vouches for is the
 * text that runs, whenever the file is edited.
 */
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { RunError } from '@ncflow/validation';
import { realPath } from '../files/same-file.js';

/** Bytes by real path. */
export type PinnedCode = ReadonlyMap<string, Uint8Array>;

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]+)['"]/g;

const pinned = new Map<string, Uint8Array>();
const checked = new Set<string>();

export const pinnedCode = (): PinnedCode => pinned;

/** Takes over what another thread has read. */
export function adoptPinnedCode(code: PinnedCode): void {
  for (const [file, bytes] of code) pinned.set(file, bytes);
}

const isFile = (path: string): boolean =>
  pinned.has(realPath(path)) || (statSync(path, { throwIfNoEntry: false })?.isFile() ?? false);

/** The file that a relative import names. TypeScript names `./block.ts` as `./block.js` or `./block`. */
export function findImported(importer: string, specifier: string): string | undefined {
  const named = resolve(dirname(importer), specifier);
  return [named, named.replace(/js$/, 'ts'), `${named}.ts`, `${named}.js`].find(isFile);
}

/** Pins a file and the local files that it imports. Gives their text, the same with any line endings. */
export function pinCode(path: string, seen: Set<string> = new Set()): string[] {
  const file = realPath(path);
  if (seen.has(file)) return [];
  seen.add(file);
  const bytes = pinned.get(file) ?? new Uint8Array(readFileSync(file));
  pinned.set(file, bytes);
  const text = Buffer.from(bytes).toString().replaceAll('\r\n', '\n');
  const imported = [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => findImported(file, specifier) ?? []);
  return [text, ...imported.flatMap((each) => pinCode(each, seen))];
}

export function failAsEdited(file: string): never {
  throw new RunError(`"${file}" has changed since it was first read. Start the sweep or the worker again.`);
}

/** CommonJS is read from disk past the module hooks, so what it has loaded since the last call is compared instead. */
export function checkRequiredCode(): void {
  const { cache } = createRequire(import.meta.url);
  for (const [file, bytes] of pinned) {
    if (checked.has(file) || !cache[file]) continue;
    if (!readFileSync(file).equals(bytes)) failAsEdited(file);
    checked.add(file);
  }
}
