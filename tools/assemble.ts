/** Gathers the built workspaces under dist/, as the one package that users install. */
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from './bundle.js';
import { takeShortcuts, writeShortcuts } from './shortcuts.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const target = join(root, 'dist');

function makeImportsRelative(code: string, file: string): string {
  return code.replace(/(['"])@ncflow\/([\w-]+)(?:\/([\w-]+))?\1/g, (_, quote, name, entry = 'index') => {
    const path = relative(dirname(file), join(target, name, `${entry}.js`));
    return `${quote}${path.split(sep).join('/')}${quote}`;
  });
}

function write(workspace: string, path: string, code: string): void {
  const file = join(target, basename(workspace), path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, makeImportsRelative(code, file));
}

/** Copies the types that come from the workspace's source: tsc leaves behind those of a file that is gone. */
function copyTypes(workspace: string): void {
  const built = join(root, 'tools/dist/types', relative(join(root, 'packages'), workspace), 'src');
  for (const path of existsSync(built) ? readdirSync(built, { recursive: true, encoding: 'utf8' }) : []) {
    const source = join(workspace, 'src', path.replace(/\.d\.ts$/, '.ts'));
    if (path.endsWith('.d.ts') && existsSync(source)) write(workspace, path, readFileSync(join(built, path), 'utf8'));
  }
}

rmSync(target, { recursive: true, force: true });
const packages = ['packages', 'packages/blocks']
  .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(root, folder, name)))
  .filter((folder) => existsSync(join(folder, 'src')));
for (const workspace of [...packages, join(root, 'apps/cli')]) {
  for (const { fileName, code } of await bundle(workspace)) write(workspace, fileName, takeShortcuts(code));
  copyTypes(workspace);
}
cpSync(join(root, 'apps/studio/dist'), join(target, 'studio'), { recursive: true });
writeShortcuts(join(target, 'shortcuts'));
chmodSync(join(target, 'cli', 'main.js'), 0o755);
