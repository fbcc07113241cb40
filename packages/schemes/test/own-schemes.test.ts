import { compareSchemes, defineBlock, designScheme, runFlowgraph, z } from '@ncflow/all';
import { expect, test } from 'vitest';
import { smallLink } from '#testing';

const link = { ...smallLink, fftSize: 96, cpLength: 24, subcarriers: [[-12, 11]], spacingHz: 60_000 };
const quick = { link, channel: { type: 'bypass' }, workers: 1, onWarning() {} };
const own = (type, kernel, more = {}) =>
  defineBlock({
    type,
    description: 'A test.',
    input: 'samples',
    output: 'samples',
    scheme: { name: type },
    create: () => kernel,
    ...more,
  });
const scaled = (scale) => (chunk) => ({ ...chunk, data: chunk.data.map(scale) });
const fade = {
  scheme: { name: 'Fade' },
  blocks: { fade: { type: 'wola', length: 7 } },
  connections: [['in', 'fade', 'out']],
};

test('compare lists the built-in schemes as released, and then those of plugins and definitions', async () => {
  const scheme = { name: 'Gain', compare: () => [{ by: 2 }] };
  const more = { input: 'symbols', output: 'symbols', params: { by: z.number() }, scheme };
  const blocks = [own('double', { process: scaled((value) => 2 * value) }, more)];
  const { schemes, formatVersion } = await compareSchemes({
    ...quick,
    blocks,
    definitions: { fade },
    targetBer: 0.01,
    symbols: 400,
  });
  expect(schemes.map(({ label }) => label).join()).toBe(
    'Plain OFDM,nc-precoder,td-smoother length=full,td-smoother length=24,optimal-smoother length=24,' +
      'optimal-smoother length=12,wola length=24,wola length=12,filtered-ofdm,memoryless-precoder,null-precoder,' +
      'cancellation-carriers,double by=2,fade',
  );
  expect([formatVersion, ...schemes.slice(-2).map(({ operations }) => operations.transmitter)]).toEqual([1, null, 14]);
  expect(schemes.at(-2).extraPowerDb).toBeCloseTo(20 * Math.log10(2), 1);
});

test('design leaves out a scheme with no cost, and simulates one that is not linear', async () => {
  const warnings = [];
  const blocks = [
    own('unpriced', { process: (chunk) => chunk }),
    own('clip', { operations: 0, process: scaled((value) => Math.min(value, 0.1)) }),
  ];
  const onWarning = ({ message }) => warnings.push(message);
  const { leftOut, candidates } = await designScheme({ ...quick, blocks, onWarning, target: { aclrDb: 40 } });
  expect(leftOut).toMatchObject([{ label: 'unpriced', reason: expect.stringMatching('"operations"') }]);
  expect(warnings.join()).toMatch(/left out unpriced/);
  expect(candidates.find(({ scheme }) => scheme.type === 'clip').symbols).toBe(1000);
  expect(candidates[0].scheme.type).toBe('wola');
});

test('a defined scheme that is the cheapest wins, in a flowgraph that runs alone', async () => {
  // The search's own cross-fades have 6 samples, and then 8.
  const definitions = { fade };
  const { schemes } = await compareSchemes({
    ...quick,
    definitions,
    schemes: [{ type: 'fade' }],
    targetBer: 0.01,
    symbols: 400,
  });
  const aclrDb = schemes[1].aclrDb - 0.01;
  const { flowgraph } = await designScheme({ ...quick, definitions, target: { aclrDb } });
  expect(flowgraph.blocks.smooth.type).toBe('fade');
  expect((await runFlowgraph(flowgraph, quick)).results.aclr.upperDb).toBeGreaterThan(aclrDb - 0.5);
});
