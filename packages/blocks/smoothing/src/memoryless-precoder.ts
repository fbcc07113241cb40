/**
 * Memoryless N-continuous OFDM, the paper's Ref10: each symbol and its first N derivatives are zero at the start of
 * its CP and at its end, so any two join smoothly. That is Qᴴ Φ x̄ = Qᴴ x̄ = 0: twice the conditions of NC-OFDM.
 *
 *     bits.pipe(mapper(), memorylessPrecoder({ order: 2 }), ifft(), cpInsert())
 */
import { defineBlock, type Link } from '@ncflow/core/kit';
import { type ComplexMatrix, columnsOf, fromColumns, memoize, orthonormalBasis } from '@ncflow/dsp';
import { continuityOf, orderSchema } from './continuity.js';
import { precoderKernel } from './precoder.js';
import { upTo } from './settings.js';

const bothEnds = memoize((link: Link, order: number): ComplexMatrix[] => {
  const { end, starts } = continuityOf(link, order);
  return starts.map((start) => fromColumns(orthonormalBasis([end, start].flatMap(columnsOf)).vectors));
});

export const memorylessPrecoder = defineBlock({
  type: 'memoryless-precoder',
  description:
    'Moves the points as little as will bring each symbol smoothly to zero at both ends. It goes before ifft.',
  input: 'subcarriers',
  output: 'subcarriers',
  params: { order: orderSchema.default(4).meta({ description: 'N: how many derivatives are zero at each end' }) },
  scheme: {
    name: 'Memoryless precoder',
    rank: 6,
    search: () => [upTo(6).map((order) => ({ order }))],
  },
  create({ order }, context) {
    const count = context.link.carriers.length;
    const highest = Math.floor((count - 3) / 2);
    if (order > highest) {
      const remedy = highest < 0 ? 'Use more subcarriers' : `Use at most ${highest}`;
      context.refuse(
        `order ${order} needs ${2 * order + 3} subcarriers, and the link has ${count}. ${remedy}.`,
        'order',
      );
    }
    return precoderKernel({ measures: bothEnds(context.link, order) }, context);
  },
});
