/** Hard decisions: the bits of the constellation point nearest to each received one. */

import { defineBlock, symbolsOf } from '@ncflow/core/kit';
import { createConstellation } from '@ncflow/dsp';
import { createPilotGrid } from '@ncflow/link';

export const demapper = defineBlock({
  type: 'demapper',
  description: 'Decides each point, and gives its bits. It skips pilots.',
  input: 'subcarriers',
  output: 'bits',
  create(_, { link, allocate }) {
    const constellation = createConstellation(link.bitsPerPoint);
    const grid = createPilotGrid(link);
    const dataPoints = new Float64Array(2 * link.dataCarriers.length);
    return {
      process(chunk) {
        const data = allocate('bits', chunk.symbolCount * link.bitsPerSymbol);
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
