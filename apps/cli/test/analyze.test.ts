import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, ncflow, reference, scratch } from '#testing';

test('analyze gives what has an exact form, draws it, and says what has none', () => {
  const at = scratch();
  const { status, stdout, stderr } = ncflow(
    'analyze',
    fromRoot('examples/paper.json'),
    '--set',
    'noise=bypass',
    '--json',
    '--out',
    at(),
  );
  const { aclr, evm, papr } = JSON.parse(stdout).results;
  const { aclrDb, evaSirDb } = reference('figures').find(({ block }) => block.order === 4 && block.length === 144);
  expect([status, aclr.upperDb, evm.sinrDb]).toEqual([0, expect.closeTo(aclrDb, 1), expect.closeTo(evaSirDb, 1)]);
  expect(stderr).toContain(`block "papr": no exact result: ${papr.unavailable}`);
  expect(readdirSync(at()).filter((name) => name.endsWith('.svg'))).toEqual([
    'aclr.svg',
    'evm.svg',
    'plain-psd.svg',
    'psd-and-others.svg',
    'psd.svg',
  ]);
});
