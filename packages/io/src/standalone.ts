/**
 * Loads the standalone build: ncflow and its dependencies joined into a few CommonJS files in dist/standalone. Beside
 * each lies its bytecode, for the Node that built it. Node 20 has no such cache of its own, and none for ES modules.
 */
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const folder = new URL('../standalone/', import.meta.url);
const requireOutside = createRequire(folder);
// To `import` it would load all that it can lazily.
const { existsSync, readFileSync, writeFileSync } = requireOutside('node:fs') as typeof import('node:fs');

const loaded = new Map<string, { readonly script: Script; readonly module: { exports: unknown } }>();

const bytecodeOf = (file: string): string => `${file}.${process.version}-${process.platform}-${process.arch}.bytecode`;

/**
 * Users' code must share ncflow's modules, RxJS and zod, which Node loads from hundreds of files. Code runs only if an
 * argument names it. A stack trace, too, is of use only in the readable build.
 */
export const needsOrdinaryBuild = (): boolean =>
  !!process.env.NCFLOW_DEBUG || process.argv.slice(2).some((argument) => /^--plugin|\.[mc]?[jt]s$/.test(argument));

export function loadStandalone(name: string): unknown {
  if (!name.startsWith('./')) return requireOutside(name);
  const file = fileURLToPath(new URL(name, folder));
  const known = loaded.get(file);
  if (known) return known.module.exports;
  const script = new Script(`(function (module, exports, require, __filename) {${readFileSync(file, 'utf8')}\n})`, {
    filename: file,
    // V8 compiles the source after all if the bytecode was made with other flags.
    cachedData: existsSync(bytecodeOf(file)) ? readFileSync(bytecodeOf(file)) : undefined,
  });
  const module = { exports: {} };
  loaded.set(file, { script, module });
  script.runInThisContext()(module, module.exports, loadStandalone, file);
  return module.exports;
}

/** For the build: saves the bytecode of every function that has run. */
export function saveBytecode(): void {
  for (const [file, { script }] of loaded) writeFileSync(bytecodeOf(file), script.createCachedData());
}
