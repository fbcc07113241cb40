/** Bits to points of the link's constellation (TS 38.211 §5.1), filling subcarriers in ascending k, around any pilots. */

import { defineBlock, symbolsOf, withTags } from '@ncflow/core/kit';
import { createConstellation } from '@ncflow/dsp';
import { createPilotGrid } from '@ncflow/link';

export const mapper = defineBlock({
  type: 'mapper',
  description:
    "Maps bits to points of the link's PSK or QAM constellation, with unit mean power, and adds the link's pilots.",
  input: 'bits',
  output: 'subcarriers',
  provides: ['bits', 'points'],
  create(_, { link, stream, allocate }) {
    const constellation = createConstellation(link.bitsPerPoint);
    const grid = createPilotGrid(link);
    const dataPoints = new Float64Array(2 * link.dataCarriers.length);
    return {
      stream: stream.decoded && { decoded: undefined },
      process(chunk) {
        const points = allocate('subcarriers', 2 * link.carriers.length * chunk.symbolCount);
        if (grid) {
          const bits = symbolsOf(chunk.data, chunk);
          for (const [i, out] of symbolsOf(points, chunk).entries())
            grid.assemble(constellation.map(bits[i], dataPoints), chunk.firstSymbol + i, out);
        } else constellation.map(chunk.data, points);
        return { ...chunk, data: points, tags: withTags(chunk.tags, { bits: chunk.data, points }) };
      },
    };
  },
});
