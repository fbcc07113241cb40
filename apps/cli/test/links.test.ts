import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, ncflow, ncflowJson, scratch, smallLink } from '#testing';

const chain = (link, types, more = []) => ({
  link,
  blocks: Object.fromEntries(types.map((type) => [type, { type, ...(type === 'bit-source' && { symbols: 28 }) }])),
  connections: [types, ...more],
});
const sender = ['bit-source', 'mapper', 'ifft', 'cp-insert'];

const plugin = `
import { defineBlock } from 'ncflow';
const samples = { input: 'samples', output: 'samples' };
export const unframe = defineBlock({ type: 'unframe', ...samples,
  create: () => ({ process: ({ data }) => ({ data, symbolCount: 0 }) }) });
export const difference = defineBlock({ type: 'difference', input: 'samples', sideInputs: { other: { kind: 'samples' } },
  create() {
    const sums = { samples: 0, differing: 0 };
    return {
      process({ data }, { other }) {
        sums.samples += data.length / 2;
        sums.differing += data.filter((value, i) => value !== other.data[i]).length;
      },
      flush: () => sums,
    };
  } });
`;

test('presets lists them all, shows one however it is spelled, and refuses an unknown one', () => {
  expect(ncflow('presets').stdout).toMatch(/lte-15 +1536 +120, then 6 of 108 .* 23\.04/);
  expect(ncflowJson('presets', 'NR 35 MHz 30 kHz').presets).toMatchObject({
    'nr-35-30khz': { fftSize: 2048, subcarriers: [[-552, 551]], spacingHz: 30_000, channelSpacingHz: 35e6 },
  });
  expect(ncflow('presets', 'lte-14')).toMatchObject({ status: 2, stderr: expect.stringMatching('lte-1.4') });
});

test("schema prints the published schema, and takes in a plugin's blocks", () => {
  const published = JSON.parse(readFileSync(fromRoot('docs/flowgraph.schema.json'), 'utf8'));
  expect(JSON.parse(ncflow('schema').stdout)).toEqual(published);
  expect(ncflow('schema', '--plugin', scratch({ 'mine.mjs': plugin })('mine.mjs')).stdout).toMatch('"unframe"');
});

test('a side input gets the matching samples, whether or not they are cut into symbols', () => {
  const flowgraph = chain(smallLink, [...sender, 'difference'], [['cp-insert', 'side', 'difference.other']]);
  flowgraph.blocks.side = { type: 'bypass' };
  const at = scratch({ 'mine.mjs': plugin, 'link.json': flowgraph });
  const run = ['run', at('link.json'), '--plugin', at('mine.mjs')];
  expect(ncflowJson(...run).results.difference).toEqual({ samples: 28 * 76, differing: 0 });
  expect(ncflowJson(...run, '--set', 'side=unframe').results.difference).toEqual({ samples: 28 * 76, differing: 0 });
});

test("every way to change a preset's FFT size warns once of its CP", () => {
  const link = { preset: 'lte-1.4', fftSize: 256 };
  const flowgraph = chain(link, [...sender, 'iq-sink']);
  const at = scratch({
    'link.json': { ...flowgraph, blocks: { ...flowgraph.blocks, 'iq-sink': { type: 'iq-sink', path: 'sent.cf32' } } },
  });
  for (const args of [
    ['run', at('link.json')],
    ['measure', at('sent.cf32'), '--link', JSON.stringify(link)],
    ['smooth', at('sent.cf32'), at('smoothed.cf32'), '--link', 'lte-1.4', '--fft-size', '256'],
    ['complexity', '--link', 'lte-1.4', '--set', 'link.fftSize=256', '--order', '0', '--iterations', '1'],
  ]) {
    const { stderr } = ncflow(...args);
    expect(stderr.match(/20,18,18,18,18,18,18/g), stderr).toHaveLength(1);
  }
});
