import { runFlowgraph } from '@ncflow/all';
import { createLink, defineBlock } from '@ncflow/core';
import { expect, test } from 'vitest';
import { smallLink } from '#testing';

async function warningsWhenSent(modulation) {
  const mislabel = defineBlock({
    type: 'mislabel',
    input: 'subcarriers',
    output: 'same',
    create: (_, { link }) => ({
      stream: { link: createLink({ ...link, modulation: '16qam' }) },
      process: (chunk) => chunk,
    }),
  });
  const types = ['bit-source', 'mapper', 'mislabel', 'blind-equalizer', 'evm-sink'];
  const blocks = Object.fromEntries(types.map((type) => [type, { type }]));
  blocks['bit-source'].symbols = 200;
  const warnings = [];
  const options = { blocks: [mislabel], onWarning: ({ message }) => warnings.push(message) };
  await runFlowgraph({ link: { ...smallLink, modulation }, blocks, connections: [types] }, options);
  return warnings.join();
}

test('64-QAM that is taken for 16-QAM is doubted, though its points lie near no boundary', async () => {
  expect([await warningsWhenSent('16qam'), await warningsWhenSent('64qam')]).toEqual([
    '',
    expect.stringMatching('too far from 16qam'),
  ]);
});
