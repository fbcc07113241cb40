/**
 * NC-OFDM, the paper's (6): x̄_i = (I − P) x_i + P Φᴴ x̄_{i−1}.
 *
 *     bits.pipe(mapper(), ncPrecoder({ order: 4 }), ifft(), cpInsert())
 */

import { defineBlock, symbolsOf } from '@ncflow/core/kit';
import { checkOrder, continuityOf, orderSchema, productOperations } from './continuity.js';
import { createPrecoding } from './precoding.js';
import { upTo } from './settings.js';

export const ncPrecoder = defineBlock({
  type: 'nc-precoder',
  description:
    'NC-OFDM: moves the points as little as will join each symbol smoothly to the last. It goes before ifft.',
  input: 'subcarriers',
  output: 'subcarriers',
  params: { order: orderSchema.default(4).meta({ description: 'N: how many derivatives are continuous' }) },
  scheme: {
    name: 'N-continuous precoder',
    rank: 1,
    search: () => [upTo(6).map((order) => ({ order }))],
  },
  create({ order }, context) {
    checkOrder(order, 1, context);
    const continuity = continuityOf(context.link, order);
    const precode = createPrecoding(continuity);
    return {
      stream: { projection: continuity.starts },
      operations: 3 * productOperations(context.link.carriers.length, order),
      process(chunk) {
        const data = context.allocate('subcarriers', chunk.data.length);
        const points = symbolsOf(chunk.data, chunk);
        for (const [i, out] of symbolsOf(data, chunk).entries()) precode(points[i], chunk.firstSymbol + i, out);
        return { ...chunk, data };
      },
    };
  },
});
