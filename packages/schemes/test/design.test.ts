import { analyzeFlowgraph, createLink, InputError, runFlowgraph } from '@ncflow/all';
import { exportMatrices } from '@ncflow/export';
import { planFlowgraph } from '@ncflow/flowgraph/internal';
import { design } from '@ncflow/schemes/internal';
import { expect, test } from 'vitest';
import { expectClose, measuredLink, range, smallLink } from '#testing';
import { laddersFor } from '../src/design/search.js';
import { studyOf } from '../src/study.js';

const link = { ...smallLink, fftSize: 96, cpLength: 24, subcarriers: [[-12, 11]], spacingHz: 60_000 };
const find = (target, more = {}) => design({ link, target, workers: 1, onWarning() {}, ...more });

test("the winner's flowgraph meets the target when run", async () => {
  const { result } = await find({ aclrDb: 75, evmPercent: 2 });
  const { results } = await runFlowgraph(result.flowgraph, { set: { seed: 9 }, onWarning() {} });
  expect(Math.min(results.aclr.lowerDb, results.aclr.upperDb)).toBeGreaterThan(74.5);
  expect(results.evm.evmPercent).toBeLessThan(2.05);
  expect(result.met).toBe(true);
});

/** The cost of a setting, or nothing if this link cannot carry it. */
function costOf(scheme) {
  try {
    const { nodes } = planFlowgraph(measuredLink(link, scheme), { onWarning() {} });
    return nodes.find(({ definition }) => definition.type === scheme.type).operations ?? 0;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each([
  { aclrDb: 45, evmPercent: 5 },
  { aclrDb: 60, evmPercent: 1 },
  { aclrDb: 75, evmPercent: 2 },
])('for %j the winner is the cheapest of all the settings, also of those that the search skips', async (target) => {
  const byCost = laddersFor({ ...studyOf({ link }), link: createLink(link), target })
    .flat()
    .map((scheme) => ({ scheme, operations: costOf(scheme) }))
    .filter(({ operations }) => operations !== undefined)
    .sort((a, b) => a.operations - b.operations);
  const cheapest = byCost.find(({ scheme }) => {
    const { aclr, evm } = analyzeFlowgraph(measuredLink(link, scheme), { onWarning() {} }).results;
    return Math.min(aclr.lowerDb, aclr.upperDb) >= target.aclrDb && evm.evmPercent <= target.evmPercent;
  });
  const [winner] = (await find(target)).result.candidates;
  expect(winner.operations, JSON.stringify([winner, cheapest])).toBe(cheapest.operations);
});

test('plain OFDM wins when it will do', async () => {
  expect((await find({ mask: [[1.5e6, -10]] })).verdict).toMatch(/cheapest that meets the target is Plain OFDM/);
});

test('when nothing will do, it says what comes closest and gives no flowgraph', async () => {
  const { result, verdict } = await find({ aclrDb: 300, evmPercent: 1 });
  const best = Math.max(...result.candidates.map(({ aclrDb }) => aclrDb));
  expect([result.met, result.flowgraph]).toEqual([false, undefined]);
  expect(verdict).toContain(`misses the spectrum by ${(300 - best).toFixed(1)} dB`);
});

test('Doppler is left out of the search, and counts in the simulation', async () => {
  const channel = { type: 'tdl-channel', profile: 'flat', dopplerHz: 3000 };
  const { result, verdict } = await find({ mask: [[1.5e6, -10]], evmPercent: 2 }, { channel });
  // Jakes's spectrum puts (π fd T)² / 6 of the power on other subcarriers.
  const expected = (100 * Math.PI * (3000 / link.spacingHz)) / Math.sqrt(6);
  expect(result.simulated.evmPercent / expected).toBeCloseTo(1, 0.5);
  expect([result.met, result.flowgraph.blocks.channel]).toMatchObject([false, channel]);
  expect(verdict).toContain('Doppler');
});

test('a goal that is itself at fault is refused', async () => {
  await expect(find({ evmPercent: 1 })).rejects.toThrow(/give an ACLR or a mask/);
  await expect(find({ aclrDb: 50 }, { bands: { offsetHz: 9e6 } })).rejects.toThrow(/Oversample/);
});

test.each([{ type: 'optimal-smoother' }, { type: 'td-smoother', order: 2, window: 'triangular' }])(
  'the exported formula gives the test vector of $type',
  async (scheme) => {
    const cpLength = [24, 20, 20];
    const files = await exportMatrices(planFlowgraph(measuredLink({ ...link, cpLength }, scheme), { onWarning() {} }));
    const { shapes, end, start, points, input, output } = JSON.parse(files['smoother.json']).arrays;
    const [[length, rank], [symbols, count]] = [shapes.shape, points.shape];
    const dot = (a, from, b, at, size) =>
      range(size).reduce(
        ([re, im], i) => {
          const [x, y] = [b.re[at + i] ?? 0, b.im[at + i] ?? 0];
          return [re + a.re[from + i] * x - a.im[from + i] * y, im + a.re[from + i] * y + a.im[from + i] * x];
        },
        [0, 0],
      );
    const sum = [input.re, input.im].map((part) => [...part, ...Array(length).fill(0)]);
    for (let i = 0, t = 0; i <= symbols; t += 96 + cpLength[i++ % 3]) {
      const jump = (n, part) =>
        dot(end, n * count, points, (i - 1) * count, count)[part] -
        dot(start, ((i % 3) * rank + n) * count, points, i * count, count)[part];
      const weights = { re: range(rank).map((n) => jump(n, 0)), im: range(rank).map((n) => jump(n, 1)) };
      for (const u of range(length))
        for (const part of [0, 1]) sum[part][t + u] += dot(shapes, u * rank, weights, 0, rank)[part];
    }
    expectClose(sum.flat(), [...output.re, ...output.im], 1e-12);

    const npy = Buffer.from(files['shapes.npy']);
    const dataAt = 10 + npy.readUInt16LE(8);
    expect(npy.toString('latin1', 10, dataAt)).toMatch(
      `{'descr': '<c16', 'fortran_order': False, 'shape': (${length}, ${rank},), }`,
    );
    expect([dataAt % 64, npy.length - dataAt, npy.readDoubleLE(dataAt + 24)]).toEqual([
      0,
      16 * length * rank,
      shapes.im[1],
    ]);
  },
);
