import { defineBlock } from '@ncflow/core';
import { compare as compareSchemes, comparisonReport } from '@ncflow/schemes/internal';
import { expect, it } from 'vitest';
import { candidatesFor } from '../src/compare/candidates.js';
import { setUp } from '../src/compare/setup.js';

const link = { fftSize: 128, cpLength: 16, subcarriers: [[-16, 15]], spacingHz: 15e3, modulation: 'qpsk' } as const;
const quick = { link, channel: { type: 'bypass' }, targetBer: 1e-2, symbols: 1000, workers: 1, onWarning: () => {} };
const shaping = (type: string, shape: (value: number) => number) =>
  defineBlock({
    type,
    description: 'A test.',
    input: 'subcarriers',
    output: 'subcarriers',
    create: () => ({ process: (chunk) => ({ ...chunk, data: chunk.data.map(shape) }) }),
  });
const blocks = [
  shaping('halve', (value) => value / 2),
  // On QPSK this is the same as halving, but analysis cannot know that.
  shaping('clip', (value) => Math.sign(value) * Math.min(Math.abs(value), Math.SQRT1_2 / 2)),
  shaping('negate', (value) => -value),
];

it('finds the losses, power and EVM of blocks whose effect is known', async () => {
  const schemes = [{ type: 'halve' }, { type: 'clip' }, { type: 'negate' }];
  const { comparison } = await compareSchemes({ ...quick, schemes, blocks });
  const [plain, halve, clip] = comparison.schemes;
  // Q(√(2 Eb/N0)) = 0.01 at 4.323 dB.
  expect(comparison.plainEbN0Db).toBeCloseTo(4.323, 1);
  expect(plain).toMatchObject({ loss: { db: 0, method: 'exact' }, sinrDb: 1000, receiverMustChange: false });
  expect(plain.bitsPerSecond).toBeCloseTo((64 * 15e3 * 128) / 144);
  for (const { loss, extraPowerDb } of [halve, clip]) {
    expect(Math.abs(Number(loss.db) - 6.02)).toBeLessThan(0.15);
    expect(extraPowerDb).toBeCloseTo(-6.02, 1);
  }
  expect([halve.simulated, clip.simulated]).toEqual([[], ['aclrDb', 'evmPercent', 'sinrDb']]);
  expect(clip.evmPercent.nominal).toBeCloseTo(50);
  expect(clip.operations.transmitter).toBeNull();
  expect(comparison.schemes[3]).toMatchObject({ loss: { db: null }, receiverMustChange: true });
});

const halvedLevel = expect.stringContaining('changes the power that is sent by -6.0 dB');

it('reaches a target that counting cannot, and says what it had to leave out', async () => {
  const messages: string[] = [];
  const onWarning = ({ message }) => messages.push(message);
  const schemes = [{ type: 'clip' }, { type: 'nc-precoder', order: 1 }];
  const { comparison } = await compareSchemes({ ...quick, targetBer: 1e-12, schemes, blocks, onWarning });
  const [, clip, precoder] = comparison.schemes;
  // Q(√(2 Eb/N0)) = 1e-12 at 13.934 dB.
  expect(comparison.plainEbN0Db).toBeCloseTo(13.934, 1);
  expect(clip.loss.db).toBeCloseTo(6.02, 1);
  expect([precoder.loss.db, precoder.lossWithRecovery]).toEqual([null, undefined]);
  expect(messages).toEqual([expect.stringContaining('with recovery are left out'), halvedLevel]);
});

it('counts errors after a block that decides, and passes on what only a run can warn of', async () => {
  const late = defineBlock({
    type: 'late',
    description: 'A test.',
    input: 'samples',
    output: 'samples',
    decides: true,
    create: (_, { warn }) => ({
      process(chunk) {
        if (chunk.firstSymbol > 500) warn('too late.');
        return { ...chunk, data: chunk.data.map((value) => value / 2 + 1e-6) };
      },
    }),
  });
  const messages: string[] = [];
  const onWarning = ({ message }) => messages.push(message);
  const { comparison } = await compareSchemes({ ...quick, schemes: [{ type: 'late' }], blocks: [late], onWarning });
  expect(Math.abs(Number(comparison.schemes[1].loss.db) - 6.02)).toBeLessThan(0.15);
  expect(messages).toEqual([expect.stringContaining('too late.'), halvedLevel]);
});

it('warns of fading too slow for the symbols simulated', () => {
  const warningsAt = (dopplerHz?: number) => {
    const messages: string[] = [];
    const channel = { type: 'tdl-channel', profile: 'flat', dopplerHz };
    candidatesFor([], setUp({ ...quick, channel, onWarning: ({ message }) => messages.push(message) }));
    return messages;
  };
  expect([warningsAt(5), warningsAt()]).toEqual([[expect.stringContaining('few independent draws')], []]);
});

it("designs its own optimal smoothers for the channel's echoes, and leaves the user's alone", () => {
  const echoes = { profile: 'TDL-A', delaySpreadNs: 100 };
  const setup = setUp({ ...quick, channel: { type: 'tdl-channel', ...echoes } });
  const type = 'optimal-smoother';
  const blocksFor = (asked) =>
    candidatesFor(asked, setup).candidates.flatMap(({ block }) => (block?.type === type ? block : []));
  expect(blocksFor(undefined)).toEqual([16, 8].map((length) => ({ type, length, ...echoes })));
  expect(blocksFor([{ type }])).toEqual([{ type }]);
});

it('shows what a scheme spends: CP, subcarriers or the receiver', async () => {
  const schemes = [{ type: 'wola', length: 8 }, { type: 'nc-precoder', order: 1 }, { type: 'cancellation-carriers' }];
  const { comparison, spectra } = await compareSchemes({ ...quick, schemes });
  const [plain, wola, precoder, carriers] = comparison.schemes;
  expect(comparison.advances).toEqual({ nominal: 0, late: 4, early: 12 });
  expect([wola.evmPercent.nominal, wola.evmPercent.late]).toEqual([0, 0]);
  expect(wola.evmPercent.early).toBeGreaterThan(1);
  // A projection of rank r, filled from the last symbol, has an error of 2r/K.
  expect(precoder.evmPercent.nominal).toBeCloseTo(100 * Math.sqrt(4 / 32), 0);
  expect([precoder.receiverMustChange, wola.receiverMustChange]).toEqual([true, false]);
  expect(Number(precoder.lossWithRecovery?.db)).toBeLessThan(precoder.loss.db ?? Number.POSITIVE_INFINITY);
  expect(carriers.bitsPerSecondPerHz / plain.bitsPerSecondPerHz).toBeCloseTo(32 / 40);
  expect([plain.isParetoOptimal, comparison.schemes.some((scheme) => scheme.isParetoOptimal)]).toEqual([false, true]);
  const series = comparisonReport(comparison, spectra).sections[0].chart?.series ?? [];
  expect(Math.min(...series.flatMap(({ x }) => x))).toBeGreaterThan(-100);
});

it('leaves out a default scheme that the link cannot carry, and refuses it by name', async () => {
  const narrow = { ...quick, link: { ...link, fftSize: 32, cpLength: 4, subcarriers: [[-4, 3]] }, targetBer: 0.05 };
  const { comparison } = await compareSchemes({ ...narrow, symbols: 250 });
  expect(comparison.leftOut.map(({ label }) => label)).toContain('memoryless-precoder');
  await expect(compareSchemes({ ...narrow, schemes: [{ type: 'memoryless-precoder' }] })).rejects.toThrow('order 4');
});

it.each([
  [{ link: { ...link, fftSize: 64 } }, 'link.oversample'],
  [{ advance: 17 }, 'at most 16'],
  [{ targetBer: 1e-6, channel: { type: 'eva-channel' } }, 'raise the target'],
  [{ schemes: [{ type: 'mapper' }] }, 'no scheme'],
])('refuses %j', async (options, remedy) => {
  await expect(compareSchemes({ ...quick, ...options })).rejects.toThrow(remedy);
});
