/**
 * The second build of the command, the demos and a sweep's worker, for when no user's code is loaded. It joins ncflow and its
 * dependencies into a few files, which packages/io/src/standalone.ts loads.
 */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin, RolldownOptions } from 'rolldown';
import { dist, entryOf, root, sourceOf } from './workspaces.js';

/** What every command loads, and Plot, which has no CommonJS. The rest are loaded only when needed, and stay outside. */
const JOINED = [
  '@observablehq/plot',
  'commander',
  'fastest-levenshtein',
  'fft.js',
  'jsonc-parser',
  'ml-matrix',
  'rxjs',
  'zod',
];

/** Node is given these as CommonJS, from which what is unused cannot be left out. */
const AS_MODULES: Record<string, string> = {
  rxjs: join(root, 'node_modules/rxjs/dist/esm/index.js'),
  'ml-matrix': join(root, 'node_modules/ml-matrix/src/index.js'),
};

const packageOf = (file: string): string | undefined => file.match(/^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/)?.[0];

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  // Some have theirs at the end of the README.
  const text = file
    ? readFileSync(join(folder, file), 'utf8')
    : readFileSync(join(folder, 'README.md'), 'utf8').match(/^#+ licen[cs]e[\s\S]*/im)?.[0];
  if (!text) throw new Error(`${name} has no licence to pass on.`);
  return `${name} ${version} (${license})\n\n${text.trim()}\n`;
}

const joinDependencies: Plugin = {
  name: 'join-dependencies',
  resolveId(id, importer) {
    const entry = id === '#node-blocks' ? 'io/blocks' : entryOf(id);
    if (entry) return sourceOf(entry);
    // Its single file, which loads sooner, has no CommonJS.
    if (id === 'linkedom/worker') return { id: 'linkedom', external: true };
    const isJoined = id.startsWith('.') || isAbsolute(id) || JOINED.includes(id) || packageOf(importer ?? root);
    return isJoined ? null : { id, external: true };
  },
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
    const folders = [...new Set(modules.flatMap((file) => packageOf(file) ?? []))].sort();
    this.emitFile({ type: 'asset', fileName: 'licenses.txt', source: folders.map(licenceOf).join('\n\n') });
  },
};

/** V8 compiles a function when it is first called, so short commands show it which to keep. */
const rehearse: Plugin = {
  name: 'rehearse',
  writeBundle() {
    const preload = pathToFileURL(join(root, 'tools/build/save-bytecode.mjs')).href;
    for (const command of ['run', 'sweep']) {
      const args = [join(dist, 'cli/main.js'), command, 'examples/ber.json', '--set', 'bits.symbols=2'];
      execFileSync(process.execPath, ['--import', preload, ...args], { cwd: root });
    }
  },
};

export const standalone: RolldownOptions = {
  platform: 'node',
  input: ['cli/program', 'sweep/worker', 'psd-demo/spectra', 'ber-demo/error-rates'].map(sourceOf),
  resolve: { mainFields: ['module', 'main'], alias: AS_MODULES },
  plugins: [joinDependencies, rehearse],
  output: {
    dir: join(dist, 'standalone'),
    cleanDir: true,
    format: 'cjs',
    dynamicImportInCjs: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: '[name]-[hash].cjs',
    comments: false,
    // Short and in ASCII, it is quicker to read. No expression is rewritten, so both builds round alike.
    minify: { mangle: false, compress: false, codegen: { removeWhitespace: true, asciiOnly: true } },
  },
};
