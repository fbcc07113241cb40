/** Where the source is. The module `@ncflow/NAME/ENTRY` is `NAME/src/ENTRY.ts`, and is built as `dist/NAME/ENTRY.js`. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const dist = join(root, 'dist');

/** The `src` folder of each package and app, by its name. */
export const sourceFolders: ReadonlyMap<string, string> = new Map(
  ['packages', 'packages/blocks', 'apps']
    .flatMap((parent) =>
      readdirSync(join(root, parent)).map((name) => [name, join(root, parent, name, 'src')] as const),
    )
    .filter(([, folder]) => existsSync(folder)),
);

export const workspaceOf = (file: string): string | undefined =>
  [...sourceFolders].find(([, folder]) => join(file).startsWith(folder + sep))?.[0];

/** `core/index` for `@ncflow/core`, and nothing for what is not a workspace. */
export function entryOf(specifier: string): string | undefined {
  const [scope, name, ...path] = specifier.split('/');
  return scope === '@ncflow' ? `${name}/${path.join('/') || 'index'}` : undefined;
}

export function sourceOf(entry: string): string {
  const [name, ...path] = entry.split('/');
  return `${join(sourceFolders.get(name) ?? name, ...path)}.ts`;
}

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const entriesIn = (field: object): string[] => JSON.stringify(field).match(/(?<="\.\/dist\/)[^"]*(?=\.js")/g) ?? [];

/** What users may import, which `exports` in package.json alone decides. */
export const publicEntries: readonly string[] = entriesIn(manifest.exports);
export const conditionalEntries: readonly string[] = entriesIn(manifest.imports);

/** Clears one step's files out of dist/, which the steps share. */
export function removeBuilt(ending: RegExp): void {
  const folders = existsSync(dist) ? readdirSync(dist).filter((name) => name !== 'studio') : [];
  for (const folder of folders.map((name) => join(dist, name))) {
    for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
      if (ending.test(file)) rmSync(join(folder, file));
    }
  }
}
