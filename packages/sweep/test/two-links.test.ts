import { add, analyzeFlowgraph, bitSource, checkFlowgraph, ofdmTransmitter, runFlowgraph, runSweep } from '@ncflow/all';
import { createRegistry, describeBlock, planFlowgraph } from '@ncflow/flowgraph/internal';
import { expect, test } from 'vitest';
import { captureWarnings, collect, smallLink as link, ncflowJson, scratch } from '#testing';
import { scheduleOf } from '../src/schedule.js';

const wide = { fftSize: 32, cpLength: 6, subcarriers: [[6, 10]], spacingHz: 30000, modulation: 'qpsk' };
const flowgraph = {
  link,
  blocks: {
    bits: { type: 'bit-source', symbols: 3000 },
    tx: { type: 'ofdm-transmitter' },
    other: { type: 'bit-source', symbols: 6000, link: wide },
    'other-tx': { type: 'ofdm-transmitter', scheme: 'wola' },
    late: { type: 'delay', samples: 20 },
    air: { type: 'add' },
    after: { type: 'bypass' },
    demod: { type: 'fft-demod', taper: 6 },
    evm: { type: 'evm-sink' },
  },
  connections: [
    ['bits', 'tx', 'air', 'after', 'demod', 'evm'],
    ['other', 'other-tx', 'late', 'air.other'],
  ],
};
const onWarning = () => {};
const sinrOf = ({ results }) => results.evm.sinrDb;

test("a sweep over a delay and a source's link agrees with run, on any workers and from its journal", async () => {
  const vary = { 'late.samples': [0, 1000], 'other.link.cpLength': [6, 8] };
  const at = scratch({ 'two.json': flowgraph });
  const options = { vary, workers: 1, maxSymbols: 9000, onWarning };
  const { points } = await runSweep(flowgraph, options);
  const flags = Object.entries(vary).flatMap(([key, values]) => ['--vary', `${key}=${values}`]);
  const threaded = ncflowJson('sweep', at('two.json'), ...flags, '--max-symbols', '9000', '--workers', '2');
  expect(threaded.points).toEqual(JSON.parse(JSON.stringify(points)));
  await runSweep(flowgraph, { ...options, vary: { ...vary, 'late.samples': [1000] }, journal: at('out') });
  expect((await runSweep(flowgraph, { ...options, journal: at('out') })).points).toEqual(points);
  for (const point of points) {
    const run = await runFlowgraph(flowgraph, { set: point.params, onWarning });
    expect(Math.abs(sinrOf(point) - sinrOf(run))).toBeLessThan(0.3);
  }
});

test('a neighbour that goes on for days changes neither the result, the progress nor the length of a sweep', async () => {
  const set = { other: { type: 'bit-source', symbols: 1e11 }, 'bits.symbols': 200 };
  const [progress, warnings] = [[], []];
  const long = await runFlowgraph(flowgraph, {
    set,
    onProgress: (each) => progress.push(each),
    onWarning: ({ message }) => warnings.push(message),
  });
  expect(progress.at(-1)).toEqual({ done: 200, total: 200 });
  expect(warnings).toEqual([expect.stringMatching(/or more samples on port "other"/)]);
  expect(long.results).toEqual((await runFlowgraph(flowgraph, { set: { ...set, 'other.symbols': 201 } })).results);
  expect((await runSweep(flowgraph, { set, workers: 1 })).points[0].symbols).toBe(200);
});

test('a source that never stops may join, in a sweep as in a run', async () => {
  const set = { other: { type: 'tone-source', frequencyHz: 200e3 }, 'other-tx': 'bypass' };
  const [point] = (await runSweep(flowgraph, { set, workers: 1, maxSymbols: 9000 })).points;
  expect(point.symbols).toBe(9000);
  expect(sinrOf(point)).toBeCloseTo(sinrOf(await runFlowgraph(flowgraph, { set })), 1);
});

test('trials wait out a delay before a join and one after it together', () => {
  const marginOf = (set) => scheduleOf(planFlowgraph(flowgraph, { set })).margin;
  const both = { 'late.samples': 7600, after: { type: 'delay', samples: 3800 } };
  expect(marginOf(both) - marginOf({ 'late.samples': 0 })).toBeGreaterThanOrEqual(150);
});

test('analysis is exact on both links before the join, and declines the join by name', () => {
  const { results } = analyzeFlowgraph(
    {
      link,
      blocks: { ...flowgraph.blocks, ours: { type: 'psd-sink' }, theirs: { type: 'psd-sink' } },
      connections: [...flowgraph.connections, ['tx', 'ours'], ['late', 'theirs']],
    },
    { onWarning },
  );
  const powerOf = ({ frequencyHz, densityDb }) =>
    densityDb.reduce((sum, db) => sum + 10 ** (db / 10), 0) * (frequencyHz[1] - frequencyHz[0]);
  expect(results.evm.unavailable).toMatch('"air" (add) has more than one input');
  expect(powerOf(results.ours)).toBeCloseTo(16 / 64, 6);
  expect(powerOf(results.theirs)).toBeCloseTo(5 / 32, 1);
});

test("a setting reaches a source's link, which starts from the flowgraph's, and help names it", () => {
  const { blocks } = checkFlowgraph(flowgraph, {
    set: { 'other.link.modulation': '64qam', 'bits.link.modulation': 'bpsk', 'other.type': 'bit-source' },
  });
  expect(blocks.other.link).toMatchObject({ fftSize: 32, modulation: '64qam' });
  expect(blocks.bits.link).toMatchObject({ fftSize: 64, modulation: 'bpsk' });
  expect(describeBlock(createRegistry().get('bit-source')).params.map(({ name }) => name)).toContain('link');
});

test('in a pipe, add warns of two sources with one seed', async () => {
  const warnings = captureWarnings();
  const sent = (seed) => bitSource({ link, symbols: 2, seed }).pipe(ofdmTransmitter());
  await collect(sent(1).pipe(add({ other: sent(2) })));
  expect(warnings()).toBe('');
  await collect(sent(1).pipe(add({ other: sent(1) })));
  expect(warnings()).toMatch('both inputs have the seed 1');
});
