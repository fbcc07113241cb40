import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, scratch } from '#testing';
import { layerFaults } from '../build/layers.js';

test.each([
  ['link/a.ts', "import type { Block } from '@ncflow/core';", 'not in a row above link'],
  ['modem/a.ts', "export * from '@ncflow/ofdm';", 'not in a row above modem'],
  ['io/a.ts', "await import('@ncflow/sweep/internal');", 'not in a row above io'],
  ['core/block/a.ts', "export * from '../../../io/src/blocks.js';", 'leaves its package'],
  ['core/a.ts', "export * from 'ncflow/io';", 'is for users'],
  ['core/a.ts', "export { join } from 'node:path';", 'needs Node'],
  ['report/draw/a.ts', "export * from '../write/render.js';", 'needs Node'],
  ['studio/a.tsx', "export * from '@ncflow/report';", 'needs Node'],
  ['unheard-of/a.ts', '', 'not in the table'],
])('%s may not %s', (file, code, fault) => expect(layerFaults(file, code)).toEqual([expect.stringContaining(fault)]));

test.each([
  ['core/a.ts', "export * from '@ncflow/link';"],
  ['report/write/a.ts', "export { join } from 'node:path';"],
  ['report/draw/a.ts', "export type { SweepPoint } from '@ncflow/sweep';"],
])('%s may %s', (file, code) => expect(layerFaults(file, code)).toEqual([]));

test('the lint rules refuse a circle, also one of types and re-exports alone', () => {
  const { linter } = JSON.parse(readFileSync(fromRoot('biome.json'), 'utf8'));
  const at = scratch({
    'biome.json': JSON.stringify({ linter }),
    'a.ts': "import type { B } from './b.js';\nexport type A = B[];",
    'b.ts': "export type { A as B } from './a.js';",
  });
  const biome = fromRoot('node_modules/@biomejs/biome/bin/biome');
  const { status, stderr } = spawnSync(process.execPath, [biome, 'lint'], { cwd: at(), encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('noImportCycles')]);
});
