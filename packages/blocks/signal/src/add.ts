/**
 * y[n] = x[n] + other[n]. The symbols and tags are those of the main input, so to a receiver the other is interference.
 *
 *     wanted.pipe(add({ other: neighbour.pipe(frequencyOffset({ offsetHz: 5e6 })) }))
 */
import { defineBlock } from '@ncflow/core/kit';

export const add = defineBlock({
  type: 'add',
  description:
    'Adds the samples of its port "other" to its own, by position. It keeps the symbols of the main input, and ends with it.',
  input: 'samples',
  output: 'samples',
  sideInputs: { other: { kind: 'samples' } },
  create: (_, { allocate }) => ({
    process(chunk, { other }) {
      const [mine, theirs] = [chunk.data, other?.data as Float64Array];
      const data = allocate('samples', mine.length);
      for (let i = 0; i < data.length; i++) data[i] = mine[i] + theirs[i];
      return { ...chunk, data };
    },
  }),
});
