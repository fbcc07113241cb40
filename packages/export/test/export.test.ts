import { defineBlock, precoderKernel, runFlowgraph } from '@ncflow/all';
import { fromColumns } from '@ncflow/dsp';
import { describe, expect, test } from 'vitest';
import { example, randomVector, scratch } from '#testing';
import { exported, ODD_LINK, PLAIN_LINK, TRANSMITTERS, transmitter } from './support.js';

const C = { format: 'c' };
const matrix = (key, rows = 20) => fromColumns([randomVector(2 * rows, key).map((value) => value / 5)]);
const own = (create, more) =>
  defineBlock({ type: 'own', input: 'subcarriers', output: 'subcarriers', scheme: { name: 'Own' }, create, ...more });
const exportOwn = (block) => exported(transmitter(ODD_LINK, ['own']), C, [block]);
const unit = fromColumns([new Float64Array(40).fill(1, 0, 1)]);

describe("a user's precoder", () => {
  test('is exported by its form, with shapes and a memory of its own', async () => {
    const form = { measures: [matrix('a')], shapes: ['b', 'c', 'd', 'e'].map((key) => matrix(key)), end: matrix('f') };
    const { summary } = await exportOwn(own((_, context) => precoderKernel(form, context)));
    expect(summary.multiplications - summary.fftMultiplications).toBe(2 * 20 + 3 * 4 * 20);
  });

  test('is exported by the projection that it declares, but only if that is what it does', async () => {
    const scaleFirst = (by) =>
      own((_, { link }) => ({
        stream: { projection: link.cpPattern.map(() => unit), isMemoryless: true },
        process: (chunk) => ({ ...chunk, data: chunk.data.map((value, i) => (i % 40 < 2 ? by * value : value)) }),
      }));
    expect((await exportOwn(scaleFirst(0))).summary.blocks).toContain('own');
    await expect(exportOwn(scaleFirst(0.5))).rejects.toThrow('"own" does something else than the form');
  });

  test('is refused with no form, or with matrices that do not fit', async () => {
    await expect(exportOwn(own(() => ({ process: (chunk) => chunk })))).rejects.toThrow(/own.*declares no form/);
    const attempt = async (form) => exportOwn(own((_, context) => precoderKernel(form, context)));
    await expect(attempt({ measures: [unit, unit] })).rejects.toThrow("one for each of the link's 4 CPs");
    await expect(attempt({ measures: [matrix('a')] })).rejects.toThrow('must be orthonormal');
    await expect(attempt({ measures: [matrix('a', 19)] })).rejects.toThrow('each of the 20 subcarriers');
  });
});

test('hardware and channels are named as left out, and a scheme beyond them is refused', async () => {
  const { summary, warnings, files } = await exported(example('nr'), C);
  expect([summary.blocks, summary.leftOut]).toEqual([
    ['peaks', 'ifft', 'cp', 'smooth'],
    ['dac', 'amplifier'],
  ]);
  for (const text of [warnings[0].message, files['README.md']]) expect(text).toContain('Left out: "dac" (quantizer)');
  expect(summary.latencySamples).toBe(144);
  const channel = { type: 'tdl-channel', taps: [1, 0.5] };
  expect((await exported(transmitter(PLAIN_LINK, [], [channel]), C)).summary.leftOut).toEqual(['tdl-channel']);
  await expect(exported(transmitter(PLAIN_LINK, [], [channel, 'filtered-ofdm']), C)).rejects.toThrow(
    '"tdl-channel" lies between it and the IFFT',
  );
});

test('of several transmitters, one must be chosen', async () => {
  await expect(exported(example('neighbour'), C)).rejects.toThrow('several transmitters. Choose one with --block');
  await expect(exported(example('neighbour'), { ...C, block: 't' })).rejects.toThrow('no transmitter has a block "t"');
  const { summary } = await exported(example('neighbour'), { ...C, block: 'tx' });
  expect(summary.blocks).toContain('tx.ifft');
});

test("a user's files are not replaced, and a smoother's own matrices are still written", async () => {
  const flowgraph = TRANSMITTERS['an optimal smoother with a lead'];
  const { files } = await exported(flowgraph, C);
  await expect(exported(flowgraph, { ...C, out: scratch(files)() })).resolves.toMatchObject({ files });
  const out = scratch({ 'README.md': 'Mine' })();
  await expect(exported(flowgraph, { ...C, out })).rejects.toThrow(/README.md" is a file of yours/);
  const rest = await exported(flowgraph, { format: 'npy', out });
  expect([rest.files['README.md'], 'shapes.npy' in rest.files]).toEqual([undefined, true]);
  expect(rest.warnings[0].message).toMatch(/file of yours.*Only the smoother/);
});

describe('fixed point', () => {
  const link = { fftSize: 256, cpLength: 32, subcarriers: [[-16, 15]], spacingHz: 15000, modulation: 'qpsk' };
  const figures = async (flowgraph, bits) => (await exported(flowgraph, { ...C, bits })).summary.fixedPoint;

  test("a smoother's rounding noise falls by about 6 dB a bit, until the unrounded ACLR is reached", async () => {
    const flowgraph = transmitter(link, [], [{ type: 'optimal-smoother', length: 32, guard: 4 }]);
    const [coarse, fine, finest] = [
      await figures(flowgraph, 4),
      await figures(flowgraph, 8),
      await figures(flowgraph, 32),
    ];
    expect(Math.abs((fine.aclrDb - coarse.aclrDb) / 4 - 6.02)).toBeLessThan(1.5);
    expect(finest.aclrDb).toBeCloseTo(finest.unrounded.aclrDb, 2);
    expect([fine.maskMarginDb, fine.notMeasured]).toEqual([
      undefined,
      [expect.stringContaining('no psd-sink has a mask')],
    ]);
  });

  test("the flowgraph's own test is run again through its hardware", async () => {
    const flowgraph = example('nr');
    flowgraph.link.preset = 'nr-5-15khz';
    flowgraph.link.oversample = 4;
    flowgraph.blocks.bits.symbols = 28;
    flowgraph.blocks.peaks = { type: 'bypass' };
    flowgraph.blocks.smooth = { type: 'wola', length: 144, lead: 72 };
    const { test: own } = (await runFlowgraph(flowgraph)).results;
    const [fine, coarse] = [await figures(flowgraph, 32), await figures(flowgraph, 3)];
    expect(fine.throughHardware.maskMarginDb).toBeCloseTo(own.maskMarginDb, 2);
    expect([fine.throughHardware.passes, coarse.throughHardware.passes]).toEqual([true, false]);
  });

  test("the margin is to the flowgraph's mask, and an ACLR that cannot be measured is said to be so", async () => {
    const flowgraph = structuredClone(TRANSMITTERS['two precoders and two filters']);
    flowgraph.link = { ...ODD_LINK, channelSpacingHz: 6e5 };
    flowgraph.blocks.record = { type: 'psd-sink', mask: [[4e5, -40]] };
    const { maskMarginDb, unrounded, aclrDb, notMeasured } = await figures(flowgraph, 4);
    expect(maskMarginDb).toBeLessThan(unrounded.maskMarginDb - 10);
    expect([aclrDb, notMeasured]).toEqual([undefined, [expect.stringMatching(/^ACLR: .*oversample/)]]);
  });
});
