/**
 * Joins each package's source into a few files under dist/NAME, since Node takes as long to load a small file as a large
 * one. Each module is in one file only, dependencies stay outside, and what is imported lazily still is.
 */
import { chmodSync, cpSync, existsSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { defineConfig, type Plugin, type RolldownOptions } from 'rolldown';
import { shortcuts } from './shortcuts.js';
import { standalone } from './standalone.js';
import {
  conditionalEntries,
  dist,
  entryOf,
  publicEntries,
  removeBuilt,
  root,
  sourceFolders,
  sourceOf,
  workspaceOf,
} from './workspaces.js';

/**
 * A file that a thread or a hook loads by its name, as in `new URL('./worker.js', import.meta.url)`. To be found from the
 * standalone build too, it is named by its own package's folder, as in '../command/watchdog.js'.
 */
const NAMED_FILE = /(?<='\.\/|'\.\.\/\w+\/)[\w-]+(?=\.js', import\.meta\.url)/g;

const entries = [...sourceFolders.keys()]
  .flatMap((name) => [`${name}/index`, `${name}/internal`])
  .filter((entry) => existsSync(sourceOf(entry)))
  .concat(publicEntries, conditionalEntries, 'cli/main');

/** Builds, as files of their own, the further modules that the source asks for by name. */
function furtherEntries(): Plugin {
  const known = new Set(entries);
  return {
    name: 'further-entries',
    resolveId(specifier) {
      const entry = entryOf(specifier);
      if (!entry || known.has(entry)) return;
      known.add(entry);
      this.emitFile({ type: 'chunk', id: sourceOf(entry), fileName: `${entry}.js` });
    },
    transform(code, file) {
      for (const name of code.match(NAMED_FILE) ?? []) {
        const id = join(dirname(file), `${name}.ts`);
        this.emitFile({ type: 'chunk', id, fileName: `${workspaceOf(file)}/${name}.js` });
      }
    },
  };
}

/** Leaves every other package outside: ours are found in dist/, by this path from the file that imports them. */
const packagesOutside = (pathToDist: string): Plugin => ({
  name: 'packages-outside',
  resolveId(id) {
    if (id.startsWith('.') || isAbsolute(id)) return null;
    const entry = entryOf(id);
    return { id: entry ? `${pathToDist}/${entry}.js` : id, external: true };
  },
});

const installable: Plugin = {
  name: 'installable',
  generateBundle: () => removeBuilt(/\.c?js$/),
  writeBundle() {
    chmodSync(join(dist, 'cli/main.js'), 0o755);
    rmSync(join(dist, 'templates'), { recursive: true, force: true });
    cpSync(join(root, 'packages/export/templates'), join(dist, 'templates'), { recursive: true });
  },
};

const common: RolldownOptions = {
  cwd: root,
  // For Node, the bundler's own helpers would import `node:module`, which browsers lack.
  platform: 'neutral',
  transform: { target: 'node20.19' },
  makeAbsoluteExternalsRelative: false,
  preserveEntrySignatures: 'strict',
};

export default defineConfig([
  {
    ...common,
    input: Object.fromEntries(entries.map((entry) => [entry, sourceOf(entry)])),
    plugins: [furtherEntries(), shortcuts, packagesOutside('..'), installable],
    output: {
      dir: dist,
      chunkFileNames: ({ name, moduleIds, facadeModuleId }) =>
        `${[facadeModuleId ?? '', ...moduleIds].map(workspaceOf).find(Boolean) ?? 'bundler'}/${basename(name)}.js`,
      minifyInternalExports: false,
    },
  },
  { ...common, ...standalone },
  ...['psd-demo', 'ber-demo'].map((demo) => ({
    ...common,
    input: sourceOf(`${demo}/main`),
    plugins: [packagesOutside('../../../dist')],
    output: { dir: join(root, 'apps', demo, 'dist'), cleanDir: true },
  })),
]);
