import ts from 'typescript';
import { expect, it } from 'vitest';
import { fromRoot } from '#testing';

it('compiles the programs in types/, and refuses each line that they mark as wrong', () => {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    fromRoot('tools/test/types/tsconfig.json'),
    {},
    ts.sys,
  );
  const program = ts.createProgram(fileNames, options);
  expect(fileNames).not.toEqual([]);
  // The source that they import is checked by `npm run typecheck`.
  const faults = fileNames.flatMap((name) => ts.getPreEmitDiagnostics(program, program.getSourceFile(name)));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost(options))).toBe('');
});
