/** The reference of all that a program can import, from the declarations that users get. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './build/workspaces.js';
import { table } from './markdown.js';

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** `ncflow` itself only gathers the others. */
const entries = Object.entries<string>(exports)
  .filter(([subpath, file]) => subpath !== '.' && file.endsWith('.js'))
  .map(([subpath, file]) => ({ name: `ncflow${subpath.slice(1)}`, file: join(root, file.replace(/js$/, 'd.ts')) }));

export function apiPage(blockNames: ReadonlyMap<string, string>): string {
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, strict: true, skipLibCheck: true, types: [] },
  );
  const checker = program.getTypeChecker();

  function rowOf(exported: ts.Symbol): string[] {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const [declaration] = symbol.declarations ?? [];
    const isType =
      !(symbol.flags & ts.SymbolFlags.Value) || exported.declarations?.some(ts.isTypeOnlyExportDeclaration);
    const isOurs = !declaration.getSourceFile().fileName.includes('node_modules');
    const [call] = symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
    const parameters = call?.parameters.map(({ name, valueDeclaration: node }) => {
      const { type, questionToken } = node as ts.ParameterDeclaration;
      // One that is taken apart has no name of its own, and goes by its type's.
      const word = /^options_\d+$/.test(name) ? (type?.getText().match(/^\w+/)?.[0] ?? 'options') : name;
      return `${word[0].toLowerCase()}${word.slice(1)}${questionToken ? '?' : ''}`;
    });
    const comment = ts.displayPartsToString(
      (call?.getDocumentationComment(checker).length ? call : symbol).getDocumentationComment(checker),
    );
    const summary = comment.split(/\n\s*(\n|- )/)[0].replace(/\s+/g, ' ');
    const use = `\`${exported.name}${parameters ? `(${parameters.join(', ')})` : ''}\``;
    if (!isOurs) return [use, 'The [zod](https://zod.dev) that ncflow uses, for the parameters of your blocks.'];
    if (!summary) throw new Error(`The export ${exported.name} needs a comment that says what it is.`);
    return [isType ? `type ${use}` : use, summary];
  }

  const sections = entries.flatMap(({ name, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    const all = checker.getExportsOfModule(module).toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
    const blocks = all.flatMap(({ name }) =>
      blockNames.has(name) ? `[\`${name}\`](blocks.md#${blockNames.get(name)})` : [],
    );
    const rows = all.filter(({ name }) => !blockNames.has(name)).map(rowOf);
    return [
      `## ${name}`,
      ...(blocks.length > 0 ? [`Blocks: ${blocks.join(', ')}.`] : []),
      ...(rows.length > 0 ? [table(['Export', 'What it is'], rows)] : []),
    ];
  });
  const paragraphs = [
    '# API',
    '<!-- Written by `npm run docs` from the declarations. -->',
    'All that a program can import. `ncflow` itself has everything here but `ncflow/dsp` and `ncflow/testing`. Your editor shows each type in full, with its fields.',
    ...sections,
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
