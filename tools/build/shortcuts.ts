/**
 * Quicker ways into two CommonJS dependencies, which otherwise take longer to load than a short run takes. `import`
 * scans a file's whole source for its exports, and `rxjs` loads over 200 files. A shortcut `require`s only the modules
 * that define the names in use. They are the modules that users get, so there is still one Observable class.
 *
 * `imports` in package.json sends Node to the shortcut, and browsers to the dependency itself.
 */
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import type { Plugin } from 'rolldown';
import { root } from './workspaces.js';

const load = createRequire(join(root, 'package.json'));

/** The module that exports this name, and has it from no other. */
function rxjsModuleOf(name: string): string {
  const value = load('rxjs')[name];
  const defines = (module?: NodeJS.Module): boolean => module?.exports[name] === value;
  const home = Object.values(load.cache).find((module) => defines(module) && !module?.children.some(defines));
  if (value === undefined || !home) throw new Error(`RxJS has no export "${name}".`);
  const path = relative(dirname(load.resolve('rxjs')), home.filename);
  return ['rxjs', ...path.slice(0, -'.js'.length).split(sep)].join('/');
}

const moduleOf: Record<string, (name: string) => string> = { rxjs: rxjsModuleOf, 'ml-matrix': () => 'ml-matrix' };

export const shortcuts: Plugin = {
  name: 'shortcuts',
  resolveId: (id) => (Object.hasOwn(moduleOf, id) ? { id: `#${id}`, external: true } : null),
  generateBundle(_, bundle) {
    const statements = Object.values(bundle).flatMap((file) =>
      file.type === 'chunk' ? this.parse(file.code).body : [],
    );
    for (const [dependency, find] of Object.entries(moduleOf)) {
      const names = statements
        .flatMap((node) =>
          node.type === 'ImportDeclaration' && node.source.value === `#${dependency}` ? node.specifiers : [],
        )
        .map((node) =>
          node.type === 'ImportSpecifier' && node.imported.type === 'Identifier'
            ? node.imported.name
            : this.error(`Import from ${dependency} by name.`),
        );
      const lines = [...new Set(names)].sort().map((name) => `exports.${name} = require('${find(name)}').${name};\n`);
      this.emitFile({ type: 'asset', fileName: `shortcuts/${dependency}.cjs`, source: lines.join('') });
    }
  },
};
