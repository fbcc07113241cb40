import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { fromRoot, node, scratch } from '#testing';

test("the built package has one copy of itself, and shares its user's RxJS and zod", () => {
  const program = `
    import { bitSource, InputError, z } from 'ncflow';
    import * as core from 'ncflow/core';
    import { Observable } from 'rxjs';
    import * as zod from 'zod';
    console.log([bitSource({ link: 'paper', symbols: 1 }) instanceof Observable, z === zod.z, InputError === core.InputError].join(" "));`;
  const { stdout, stderr } = node(['--input-type=module', '--eval', program], { cwd: fromRoot('') });
  expect(stdout, stderr).toBe('true true true\n');
});

test.each(['ncflow', 'ncflow/flowgraph'])('in Node, %s alone knows the file blocks', (entry) => {
  const at = scratch({ 'sent.txt': 'hello' });
  const flowgraph = {
    version: 1,
    link: 'paper',
    blocks: { from: { type: 'file-source', path: at('sent.txt') }, to: { type: 'file-sink', path: at('got.txt') } },
    connections: [['from', 'to']],
  };
  const program = `import { runFlowgraph } from '${entry}'; await runFlowgraph(${JSON.stringify(flowgraph)});`;
  expect(node(['--input-type=module', '--eval', program], { cwd: fromRoot('') }).stderr).toBe('');
  expect(readFileSync(at('got.txt'), 'utf8')).toBe('hello');
});

test('the subpaths for browsers bundle with nothing of Node in them', async () => {
  const { exports } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  const needingNode = [];
  for (const [subpath, path] of Object.entries(exports).filter(([, path]) => path.endsWith('.js'))) {
    const external = (id) => {
      if (isBuiltin(id)) needingNode.push(subpath);
      return !/^(\.|#node-blocks)/.test(id) && !isAbsolute(id);
    };
    await build({
      input: fromRoot(path),
      platform: 'browser',
      tsconfig: false,
      external,
      write: false,
      logLevel: 'silent',
    });
  }
  expect([...new Set(needingNode)]).toEqual(expect.arrayContaining(['.', './io']));
  const forNode = ['.', './io', './sweep', './report', './schemes', './recordings', './export'];
  expect(needingNode.filter((subpath) => !forNode.includes(subpath))).toEqual([]);
});
