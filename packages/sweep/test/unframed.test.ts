import { defineBlock } from '@ncflow/core';
import { expect, test } from 'vitest';
import { smallLink as link } from '#testing';
import { createTrialRunner } from '../src/trial.js';

const count = defineBlock({
  type: 'count',
  input: 'samples',
  create() {
    let samples = 0;
    return {
      process({ data }) {
        samples += data.length / 2;
      },
      flush: () => ({ samples }),
    };
  },
  merge: (a, b) => ({ samples: a.samples + b.samples }),
});

const thinning = (step) =>
  defineBlock({
    type: 'mine',
    input: 'samples',
    output: 'samples',
    create: (_, { stream }) => ({
      stream: step > 1 ? { link: undefined, sampleRateHz: stream.sampleRateHz / step } : {},
      process: ({ data }) => ({ data: data.filter((_, i) => (i >> 1) % step === 0), symbolCount: 0 }),
    }),
  });

test.each([1, 2])('a trial measures its share of samples that are in no symbol, at 1/%i of the rate', async (step) => {
  const types = ['bit-source', 'mapper', 'ifft', 'cp-insert', 'wola', 'mine', 'count'];
  const blocks = Object.fromEntries(types.map((type) => [type, { type }]));
  const flowgraphs = [{ link, blocks, connections: [types] }];
  const { tallies } = await createTrialRunner([thinning(step), count], {})({ trial: 0, symbols: 100, flowgraphs });
  expect(JSON.parse(tallies[0])).toEqual({ count: { samples: (100 * (64 + 12)) / step } });
});
