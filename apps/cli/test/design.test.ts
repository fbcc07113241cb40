import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measuredLink, ncflow, ncflowJson, scratch, smallLink } from '#testing';

const link = { ...smallLink, spacingHz: 60_000, cpLength: 16 };
const design = (...flags) => ['design', '--link', JSON.stringify(link), '--workers', '1', ...flags];
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('design writes a flowgraph that meets the target', () => {
  const at = scratch();
  const result = ncflowJson(...design('--aclr', '40', '--evm', '5', '--out', at()));
  expect([result.met, existsSync(at('report.html'))]).toEqual([true, true]);
  expect(readJson(at('flowgraph.json'))).toEqual(result.flowgraph);
  const { aclr, evm } = ncflowJson('analyze', at('flowgraph.json')).results;
  expect(Math.min(aclr.lowerDb, aclr.upperDb)).toBeGreaterThanOrEqual(40);
  expect(evm.evmPercent).toBeLessThanOrEqual(5);
});

test('design fails with 1 on a target out of reach, and with 2 on none', () => {
  const at = scratch();
  const { status, stdout } = ncflow(...design('--aclr', '400', '--out', at()));
  expect([status, existsSync(at('flowgraph.json'))]).toEqual([1, false]);
  expect(stdout).toMatch(/None of the \d+ settings tried meets the target/);
  expect(ncflow(...design('--out', at()))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching('ACLR or a mask'),
  });
});

test('export writes the matrices of a smoother, and refuses a flowgraph with none', () => {
  const at = scratch({ 'link.json': measuredLink(link, { type: 'td-smoother', order: 2, length: 10 }) });
  const { files } = ncflowJson('export', at('link.json'), '--out', at('out'));
  expect(files.filter(existsSync)).toEqual(expect.arrayContaining([at('out/smoother.json'), at('out/shapes.npy')]));
  const { shapes, end } = readJson(at('out/smoother.json')).arrays;
  expect([shapes.shape, end.shape]).toEqual([
    [10, 3],
    [3, 16],
  ]);
  const { status, stderr } = ncflow('export', at('link.json'), '--set', 'smooth=bypass', '--out', at('none'));
  expect([status, existsSync(at('none'))]).toEqual([2, false]);
  expect(stderr).toMatch('smoother');
});
