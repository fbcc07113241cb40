import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { fromRoot } from '#testing';

it('compiles the programs in types/, and refuses each line that they mark as wrong', () => {
  const args = [fromRoot('node_modules/typescript/bin/tsc'), '--project', fromRoot('tools/test/types')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: '' });
});
