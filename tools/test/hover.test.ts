/** What an editor shows of the built package, asked of TypeScript's language service. */
import { createRegistry, describeBlock } from '@ncflow/flowgraph/internal';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fromRoot } from '#testing';

const camelCase = (type) => type.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const blocks = [...createRegistry().values()].map(describeBlock);
const callOf = ({ type, params }) =>
  `n.${camelCase(type)}({ ${params.map(({ name }) => `${name}: some`).join(', ')} });`;
const file = fromRoot('hovered.ts').replaceAll('\\', '/');
const program = ["import * as n from 'ncflow';", 'declare const some: any;', ...blocks.map(callOf)].join('\n');

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: [] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [file],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? program : (ts.sys.readFile(name) ?? '')),
});

function hover(type, option?) {
  const call = program.indexOf(`n.${camelCase(type)}(`) + 2;
  const { documentation, tags } = service.getQuickInfoAtPosition(
    file,
    option ? program.indexOf(` ${option}:`, call) + 1 : call,
  );
  const tagged = (tags ?? []).map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`);
  return [ts.displayPartsToString(documentation), ...tagged].join('\n');
}

test('a block shows what it does, and an option its meaning, unit and default', () => {
  expect(hover('td-smoother')).toMatch(/^Adds a smooth signal.*samples → samples/s);
  expect(hover('td-smoother', 'order')).toMatch(/how many derivatives are continuous.*@default 4$/s);
  expect(hover('td-smoother', 'length')).toMatch(/how long the smooth signal is.*\(samples\)/s);
});

test('so does every built-in block, with every option', () => {
  for (const { type, description, params } of blocks) {
    expect.soft(hover(type), type).toContain(description);
    for (const { name, description, unit, default: fallback } of params) {
      const parts = [
        description,
        unit && `(${unit})`,
        fallback !== undefined && `@default ${JSON.stringify(fallback)}`,
      ];
      for (const part of parts.filter(Boolean)) expect.soft(hover(type, name), `${type} ${name}`).toContain(part);
    }
  }
});
