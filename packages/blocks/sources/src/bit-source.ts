/**
 * Independent, equally likely bits.
 *
 *     bitSource({ link: 'paper', symbols: 10_000, seed: 7 }).pipe(mapper(), …)
 */

import { symbolsPerChunk } from '@ncflow/core/internal';
import { defineBlock, z } from '@ncflow/core/kit';
import { fillBits } from '@ncflow/dsp';

export const bitSource = defineBlock({
  type: 'bit-source',
  description: 'Random bits for a number of OFDM symbols.',
  output: 'bits',
  provides: ['bits'],
  params: {
    symbols: z.int().min(1).max(1e12).default(1000).meta({ description: 'How many OFDM symbols to fill' }),
  },
  create: ({ symbols }, { link, run, random, allocate }) => ({
    symbolCount: symbols,
    *batches() {
      const step = symbolsPerChunk(link, run);
      for (let firstSymbol = 0; firstSymbol < symbols; firstSymbol += step) {
        const symbolCount = Math.min(step, symbols - firstSymbol);
        const bits = allocate('bits', symbolCount * link.bitsPerSymbol);
        // Symbol by symbol, so that the bits do not depend on the size of a chunk.
        fillBits(random, bits, link.bitsPerSymbol);
        yield { data: bits, symbolCount, tags: { bits } };
      }
    },
  }),
});
