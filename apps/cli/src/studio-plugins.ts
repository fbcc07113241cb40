/** Compiles the user's plugins for the browser. The studio's `plugins/evaluate.ts` runs them. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { InputError } from '@ncflow/core';
import { findImported } from '@ncflow/io/internal';

const IN_THE_STUDIO = /^(ncflow(?!\/(io|sweep|report|schemes|recordings))($|\/)|rxjs$|zod$)/;

export function bundlePlugins(files: readonly string[]): object {
  const ts = createRequire(import.meta.url)('typescript') as typeof import('typescript');
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };
  const paths = files.map((file) => resolve(file));
  const modules: object[] = [];
  // The list grows as imports are found.
  for (const file of paths) {
    const bytes = readFileSync(file);
    const source = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
    const code = file.endsWith('.json')
      ? `module.exports = ${source}`
      : ts.transpileModule(source, { compilerOptions }).outputText;
    const imports: Record<string, number> = {};
    for (const { fileName: specifier } of ts.preProcessFile(code, true, true).importedFiles) {
      if (IN_THE_STUDIO.test(specifier)) continue;
      const path = specifier.startsWith('.') && findImported(file, specifier);
      const message = `it imports "${specifier}", which the browser lacks. In the studio, a plugin may import ncflow's blocks, rxjs, zod and files of its own.`;
      if (!path) throw new InputError([{ file, message }]);
      if (!paths.includes(path)) paths.push(path);
      imports[specifier] = paths.indexOf(path);
    }
    modules.push({ name: basename(file), code, imports });
  }
  return { entries: files.map((_, i) => i), modules };
}
