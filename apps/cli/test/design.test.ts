import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, measuredLink, ncflow, ncflowJson, scratch, smallLink } from '#testing';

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

test('design ends with the command that exports its winner, as a shell must have it', () => {
  const out = scratch()("it's a $HOME");
  const command = ncflow(...design('--aclr', '30', '--out', out))
    .stderr.trimEnd()
    .split('\n')
    .at(-1);
  const script = `ncflow() { "$NODE" "$CLI" "$@"; }; ${command}`;
  const { status } = spawnSync('sh', ['-c', script], { env: { NODE: process.execPath, CLI } });
  expect([status, existsSync(`${out}/c/design.c`)]).toEqual([0, true]);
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

test('design and compare test a standard through hardware, and find its limit', () => {
  const mask = { unit: 'dBm', segments: [{ fromHz: 1.2e6, toHz: 1.3e6, fromDb: -30, bandwidthHz: 2e5 }] };
  const at = scratch({ 'mine.json': { channelWidthHz: 2e6, mask } });
  const flags = ['--standard', at('mine.json'), '--power', '0', '--symbols', '250', '--find', 'bits'];
  const hardware = ['--hardware', '{"type":"quantizer","bits":16,"backOffDb":12}'];
  const { met, found, flowgraph } = ncflowJson(...design(...flags, ...hardware, '--out', at()));
  expect(met).toBe(true);
  expect(flowgraph).toMatchObject({ link: { powerDbm: 0 }, blocks: { quantizer: { bits: found.dacBits } } });

  // The written flowgraph passes, and not with a bit less.
  const compare = ['compare', at('flowgraph.json'), '--channel', 'bypass', '--target-ber', '0.05', '--workers', '1'];
  const scheme = ['--scheme', JSON.stringify(flowgraph.blocks.smooth)];
  const { schemes } = ncflowJson(...compare, ...scheme, ...flags);
  expect(schemes.at(-1)).toMatchObject({ test: { passes: true }, found });
  const fewer = ncflowJson('run', at('flowgraph.json'), '--set', `quantizer.bits=${found.dacBits - 1}`);
  expect(fewer.results.test.passes).toBe(false);

  const { stderr } = ncflow('design', at('flowgraph.json'), '--link', 'paper', '--power', '0', '--out', at('none'));
  expect(stderr).toMatch(/replaces the file's link, standard and all.*--power: it has no effect/s);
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
