/** Writes the declarations of what users may import beside the bundle. `npm run typecheck` checks the source. */
import { dirname, join, posix, relative, sep } from 'node:path';
import ts from 'typescript';
import { withBlockComments } from './block-comments.js';
import { dist, entryOf, publicEntries, removeBuilt, root, sourceFolders, sourceOf, workspaceOf } from './workspaces.js';

/** Users have no `@ncflow/…` packages: each is a folder of dist/. */
function withRelativeImports(text: string, file: string): string {
  const pathToDist = relative(dirname(file), dist).split(sep).join('/');
  return text.replace(/(?<=['"])@ncflow\/[\w/-]+(?=['"])/g, (name) => posix.join(pathToDist, `${entryOf(name)}.js`));
}

/** A declaration repeats a destructured parameter, which fails to compile if it names a member stripped as internal. */
const withPlainParameters: ts.TransformerFactory<ts.SourceFile | ts.Bundle> = (context) => {
  const visit = (node: ts.Node): ts.Node =>
    ts.isParameter(node) && ts.isObjectBindingPattern(node.name)
      ? ts.factory.createParameterDeclaration(
          undefined,
          undefined,
          ts.factory.createUniqueName('options'),
          node.questionToken,
          node.type,
        )
      : ts.visitEachChild(node, visit, context);
  return (file) => ts.visitEachChild(file, visit, context);
};

function write(text: string, source: string): void {
  const workspace = workspaceOf(source) as string;
  const file = join(dist, workspace, relative(sourceFolders.get(workspace) as string, source)).replace(/ts$/, 'd.ts');
  ts.sys.writeFile(file, withRelativeImports(withBlockComments(text), file));
}

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const program = ts.createProgram(publicEntries.map(sourceOf), {
  ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
});

removeBuilt(/\.d\.ts$/);
const onFile: ts.WriteFileCallback = (_name, text, _mark, _onError, sources = []) => write(text, sources[0].fileName);
const { diagnostics } = program.emit(undefined, onFile, undefined, true, { afterDeclarations: [withPlainParameters] });
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
