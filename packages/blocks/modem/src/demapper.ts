/** Hard decisions: the bits of the constellation point nearest to each received one. */
import { defineBlock } from '@ncflow/core';
import { symbolsOf } from '@ncflow/core/internal';
import { createConstellation } from '@ncflow/dsp';
import { createPilotGrid } from '@ncflow/link';

export const demapper = defineBlock({
  type: 'demapper',
  description: 'Decides each point, and gives its bits. It skips pilots.',
  input: 'subcarriers',
  output: 'bits',
  borrows: true,
  create(_, { link, outputBuffer }) {
    const constellation = createConstellation(link.bitsPerPoint);
    const grid = createPilotGrid(link);
    const dataPoints = new Float64Array(2 * link.dataCarriers.length);
    return {
      process(chunk) {
        const data = outputBuffer('bits', chunk.symbolCount * link.bitsPerSymbol);
        if (grid) {
          const points = symbolsOf(chunk.data, chunk);
          for (const [i, bits] of symbolsOf(data, chunk).entries())
            constellation.demap(grid.takeData(points[i], dataPoints), bits);
        } else constellation.demap(chunk.data, data);
        return { ...chunk, data };
      },
    };
  },
});
