/** Puts what a block's definition says into its declaration, as JSDoc, so that an editor shows it on hovering. */
import { isBlock } from '@ncflow/core/internal';
import { type BlockHelp, describeBlock } from '@ncflow/flowgraph/internal';
import ts from 'typescript';
import { publicEntries } from './workspaces.js';

const modules: object[] = await Promise.all(publicEntries.map((entry) => import(`@ncflow/${entry}`)));
const helpByName = new Map(
  modules
    .flatMap((module) => Object.entries(module))
    .flatMap(([name, value]) => (isBlock(value) ? [[name, describeBlock(value)] as const] : [])),
);

type Note = readonly [node: ts.Node, lines: readonly string[]];

function linesOf({ description, accepts, unit, default: fallback }: BlockHelp['params'][number]): string[] {
  const takes = `Takes: ${accepts}${unit ? ` (${unit})` : ''}`;
  return [description, '', takes, ...(fallback === undefined ? [] : [`@default ${JSON.stringify(fallback)}`])];
}

/** The members of the outermost object types in a type. */
function membersOf(node: ts.Node): ts.TypeElement[] {
  return ts.isTypeLiteralNode(node) ? [...node.members] : node.getChildren().flatMap(membersOf);
}

/** The parameters' shape is a block type's first argument. Zod's mapped types carry its comments over to the options. */
function notesOn(statement: ts.Statement): Note[] {
  if (!ts.isVariableStatement(statement)) return [];
  const [{ name, type }] = statement.declarationList.declarations;
  const help = helpByName.get(name.getText());
  if (!help) return [];
  const shape = (type as ts.NodeWithTypeArguments | undefined)?.typeArguments?.[0];
  const options = (shape ? membersOf(shape) : []).flatMap((member): Note[] => {
    const param = help.params.find((param) => param.name === member.name?.getText());
    return param ? [[member, linesOf(param)]] : [];
  });
  return [[statement, [help.description, '', `\`${help.type}\`: ${help.signature}`]], ...options];
}

export function withBlockComments(declarations: string): string {
  const file = ts.createSourceFile('block.d.ts', declarations, ts.ScriptTarget.Latest, true);
  // From the end, so that the positions still to come stay true.
  return file.statements.flatMap(notesOn).reduceRight((text, [node, lines]) => {
    const at = node.getStart();
    const newLine = `\n${' '.repeat(file.getLineAndCharacterOfPosition(at).character)}`;
    const body = lines.map((line) => ` * ${line.replaceAll('*/', '*\\/')}`.trimEnd());
    return text.slice(0, at) + ['/**', ...body, ' */', ''].join(newLine) + text.slice(at);
  }, declarations);
}
