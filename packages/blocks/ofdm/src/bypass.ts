import { defineBlock } from '@ncflow/core';

export const bypass = defineBlock({
  type: 'bypass',
  description: 'Passes its input on unchanged. It holds the place of a block that can be swapped in.',
  input: ['bits', 'subcarriers', 'symbols', 'samples'],
  output: 'same',
  keepsWaveform: true,
  borrows: true,
  create: (_, { outputBuffer }) => ({
    process(chunk) {
      // A copy costs less than the new array for each chunk that the block before would otherwise need.
      const data = outputBuffer(chunk.kind, chunk.data.length);
      data.set(chunk.data);
      return { ...chunk, data };
    },
  }),
});
