/**
 * NC-OFDM, the paper's (6): x̄_i = (I − P) x_i + P Φᴴ x̄_{i−1}.
 *
 *     bits.pipe(mapper(), ncPrecoder({ order: 4 }), ifft(), cpInsert())
 */

import { defineBlock } from '@ncflow/core/kit';
import { checkOrder, continuityOf, orderSchema } from './continuity.js';
import { precoderKernel } from './precoder.js';
import { upTo } from './settings.js';

export const ncPrecoder = defineBlock({
  type: 'nc-precoder',
  description:
    'The N-continuous precoder: moves the points as little as will join each symbol smoothly to the last. It goes before ifft.',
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
    const { starts, end } = continuityOf(context.link, order);
    return precoderKernel({ measures: starts, end }, context);
  },
});
