/**
 * Repeats the end of each symbol before its start.
 *
 *     in        | a b c d e f |
 *     out   | e f a b c d e f |
 */

import { defineBlock, symbolsOf } from '@ncflow/core/kit';

export const cpInsert = defineBlock({
  type: 'cp-insert',
  description: "Puts a cyclic prefix before each symbol, with the link's length or pattern of lengths.",
  input: 'symbols',
  output: 'samples',
  keepsWaveform: true,
  create: (_, { link, allocate }) => ({
    role: { is: 'prefix' },
    process(chunk) {
      const data = allocate('samples', 2 * link.sampleCount(chunk.firstSymbol, chunk.symbolCount));
      const bodies = symbolsOf(chunk.data, chunk);
      for (const [i, symbol] of symbolsOf(data, chunk, link).entries()) {
        const prefix = symbol.length - bodies[i].length;
        symbol.set(bodies[i], prefix);
        symbol.copyWithin(0, symbol.length - prefix);
      }
      return { ...chunk, data };
    },
  }),
});
