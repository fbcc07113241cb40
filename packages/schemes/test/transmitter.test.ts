import { compareSchemes, createLink, defineBlock, designScheme, quantizer, runFlowgraph, wola } from '@ncflow/all';
import { createRegistry, planFlowgraph, registryFor } from '@ncflow/flowgraph/internal';
import { design, readTransmitter } from '@ncflow/schemes/internal';
import { pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { example, smallLink } from '#testing';
import { linkFor } from '../src/oversample.js';

const link = { ...smallLink, fftSize: 96, cpLength: 24, subcarriers: [[-12, 11]], spacingHz: 60_000 };
const quick = { link, channel: { type: 'bypass' }, symbols: 250, workers: 1, onWarning() {} };
const dac = { type: 'quantizer', bits: 8, backOffDb: 12 };
/** White noise, of which the neighbour's band holds a quarter. */
const aclrOfDac = (bits) => 6.02 * bits + 1.76 - 12 + 10 * Math.log10(4);

describe('from a flowgraph', () => {
  function read(blocks, { definitions, own = [], more = [] } = {}) {
    const connections = [Object.keys({ bits: 0, ...blocks }), ...more];
    const flowgraph = { link, definitions, blocks: { bits: { type: 'bit-source' }, ...blocks }, connections };
    return readPlan(flowgraph, own);
  }
  const readPlan = (flowgraph, blocks = []) =>
    readTransmitter(
      planFlowgraph(flowgraph, { blocks, onWarning() {} }),
      registryFor(flowgraph, createRegistry(blocks)),
    );
  const [tx, papr] = [{ type: 'ofdm-transmitter', scheme: 'wola' }, { type: 'papr-sink' }];
  const chain = (blocks) => ({ blocks, connections: [['in', ...Object.keys(blocks), 'out']] });

  test('the longest chain of hardware is kept, without the scheme', () => {
    const { hardware, leftOut } = readPlan(example('hardware'));
    expect([Object.keys(hardware), leftOut]).toEqual([['dac', 'amplifier'], []]);
  });

  test('a gain and a filter are hardware, and fixed taps are a channel', () => {
    const hardware = { drive: { type: 'gain', db: 3 }, mask: { type: 'fir-filter', taps: [1, 0.1] } };
    const echo = { type: 'tdl-channel', taps: [1, 0.5] };
    expect(read({ tx, ...hardware, echo, papr })).toMatchObject({ hardware, channel: echo, leftOut: [] });
  });

  test('blocks made of blocks are taken apart, and a channel is kept whole', () => {
    const definitions = {
      radio: chain({ tx, dac }),
      air: chain({ drift: { type: 'frequency-offset', offsetHz: 5 }, fade: { type: 'eva-channel' } }),
    };
    const blocks = {
      radio: { type: 'radio' },
      channel: { type: 'air' },
      noise: { type: 'awgn', snrDb: 20 },
      adc: dac,
      papr,
    };
    const kept = read(blocks, { definitions });
    expect([kept.hardware, kept.leftOut]).toEqual([{ 'radio-dac': dac }, ['adc']]);
    expect(Object.keys(kept.definitions[kept.channel.type].blocks)).toEqual(['channel-drift', 'channel-fade']);
  });

  test('a block whose parts have no names is kept whole', () => {
    const ports = { description: 'A test.', input: 'samples', output: 'samples' };
    const hidden = defineBlock({ type: 'hidden', ...ports, create: () => ({ process: (chunk) => chunk }) });
    const front = defineBlock({ type: 'front', ...ports, compose: () => pipe(hidden(), quantizer({ bits: 8 })) });
    const mixed = defineBlock({ type: 'mixed', ...ports, compose: () => pipe(wola(), hidden()) });
    expect(read({ tx, rf: { type: 'front' }, papr }, { own: [front] }).hardware).toEqual({ rf: { type: 'front' } });
    expect(() => read({ tx: { type: 'ofdm-transmitter' }, rf: { type: 'mixed' }, papr }, { own: [mixed] })).toThrow(
      'Export "hidden"',
    );
  });
});

test('design claims nothing that the hardware cannot keep, and blames it', async () => {
  const { result, verdict } = await design({ ...quick, hardware: { dac }, target: { aclrDb: 50 } });
  expect([result.met, result.flowgraph]).toEqual([false, undefined]);
  expect(Math.abs(result.candidates[0].aclrDb - aclrOfDac(8))).toBeLessThan(0.5);
  expect(verdict).toMatch(/hardware is what limits it: without dac, Cross-fade \(WOLA\)/);
});

test('what design finds passes as written, and one step further fails', async () => {
  const target = { aclrDb: 50 };
  const { flowgraph, found, candidates } = await designScheme({
    ...quick,
    hardware: { dac },
    target,
    find: ['bits', 'back-off'],
  });
  const aclrWith = async (set) => {
    const { aclr } = (await runFlowgraph(flowgraph, { set, onWarning() {} })).results;
    return Math.min(aclr.lowerDb, aclr.upperDb);
  };
  expect(await aclrWith({})).toBeGreaterThanOrEqual(50);
  expect(await aclrWith({ 'dac.bits': found.dacBits - 1 })).toBeLessThan(50);
  expect(await aclrWith({ 'ideal-limiter.backOffDb': found.backOffDb - 0.1 })).toBeLessThan(50);
  for (const bits of candidates.flatMap((each) => each.found?.dacBits ?? []))
    expect(aclrOfDac(bits)).toBeGreaterThan(49.7);
});

describe('with a standard', () => {
  const segments = [{ fromHz: 1.2e6, toHz: 2e6, fromDb: -35, bandwidthHz: 120e3 }];
  const standard = { name: 'own', channelWidthHz: 2e6, mask: { unit: 'dBr', segments }, evm: { maxPercent: 5 } };
  const tested = { ...quick, channel: undefined, link: { ...link, channelSpacingHz: 2e6, standard } };

  test("design writes the standard's test, which passes, and says why the others lost", async () => {
    const { result, table } = await design({ ...tested, hardware: { dac } });
    const { results } = await runFlowgraph(result.flowgraph, quick);
    expect(results.test).toMatchObject({ passes: true, maskMarginDb: result.simulated.maskMarginDb });
    for (const { operations } of result.tooDear) expect(operations).toBeGreaterThan(result.candidates[0].operations);
    expect(table.rows.map((row) => row.at(-1)).join()).toMatch(/misses the spectrum by.*cannot be cheaper/);
  });

  test('compare gives each verdict through the hardware, and the most blocks that pass', async () => {
    const more = { schemes: [{ type: 'wola' }], channel: { type: 'bypass' }, targetBer: 0.02, find: ['blocks'] };
    const [plain, faded] = (await compareSchemes({ ...tested, hardware: { dac }, ...more })).schemes;
    expect([plain.test.passes, faded.test.passes, faded.found]).toEqual([false, true, { resourceBlocks: 2 }]);
    expect(faded.aclrDb).toBeLessThan(aclrOfDac(8) + 0.5);
  });
});

test.each([
  ['nr-20-15khz', { bands: {} }, 4096],
  [{ preset: 'nr-20-15khz', standard: 'nr-bs-b2', powerDbm: 46 }, {}, 8192],
  [{ preset: 'nr-20-15khz', oversample: 1 }, { bands: {} }, 2048],
  ['802.11a', { mask: [[30e6, -40]] }, 256],
  ['paper', { bands: {} }, 2048],
  [createLink('lte-20'), { bands: {} }, 2048],
])('a preset is oversampled as far as the question needs: %#', (spec, question, fftSize) => {
  const notes = [];
  expect(linkFor(spec, question, (note) => notes.push(note)).fftSize).toBe(fftSize);
  expect(notes.length).toBe(fftSize === 2048 ? 0 : 1);
});
