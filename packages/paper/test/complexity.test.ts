import { defineBlock } from '@ncflow/core';
import { createRegistry, planFlowgraph } from '@ncflow/flowgraph/internal';
import { schemeLink, schemeSettings } from '@ncflow/schemes/internal';
import { expect, it } from 'vitest';
import { measureComplexity } from '../src/complexity.js';

it("counts each block's products on a link with a CP pattern", async () => {
  const link = { preset: 'paper', fftSize: 64, cpLength: [10, 8], subcarriers: [[-8, 7]] };
  const { length, costs } = await measureComplexity(link, { order: 1, iterations: 3, samples: 640 });
  const product = (rows) => 4 * rows * 2;
  expect(length).toBe(8);
  expect(costs.precoder.operations).toBe(3 * product(16));
  expect(costs.fullLength.operations).toBe(3 * product(16) + product(73));
  expect(costs.lowInterference.operations).toBe(2 * product(16) + product(8));
  expect(costs.recovery.operations).toBe(3 * (2 * product(16) + 32));
  // Four columns, each with 16 weights and a radix-4 FFT of 16, which has 9 twiddle factors.
  expect(costs.ifft.operations).toBe(4 * 4 * (16 + 9));
  for (const { microseconds } of Object.values(costs)) expect(microseconds).toBeGreaterThan(0);
});

function planWith(input, operations) {
  const create = () => ({ operations, process: (chunk) => chunk });
  const blocks = [defineBlock({ type: 'mine', description: 'A scheme.', input, output: 'same', create })];
  const set = schemeSettings({ label: 'Mine', block: { type: 'mine' } }, createRegistry(blocks));
  return planFlowgraph(schemeLink('paper', { psd: { type: 'psd-sink' } }), { set, blocks });
}

it.each([
  ['subcarriers', 'precode'],
  ['samples', 'smooth'],
])("places a user's scheme on %s, with its stated cost", (input, id) => {
  expect(planWith(input, 7).nodes.find(({ definition }) => definition.type === 'mine')).toMatchObject({
    id,
    operations: 7,
  });
});

it('refuses a block that is no scheme, and a cost that is no count', () => {
  expect(() => planWith('bits', 7)).toThrow(/must take subcarriers, symbols or samples/);
  expect(() => planWith('samples', -1)).toThrow(/"operations" must be a count/);
});
