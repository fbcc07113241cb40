/**
 * The iterative receiver of NC-OFDM, and of any precoder with a projector P: d₀ = 0, d_j = decide((I − P) r + P d_{j−1}).
 * It gives the last estimate undecided, so the demapper makes the last decision. Pilots are known, not decided.
 *
 *     samples.pipe(fftDemod(), equalizer(), ncRecovery({ iterations: 8 }), demapper())
 */

import { type BlockContext, defineBlock, symbolsOf, z } from '@ncflow/core/kit';
import { addScaled, type ComplexMatrix, createConstellation, multiplyAdd, multiplyAdjoint } from '@ncflow/dsp';
import { createPilotGrid } from '@ncflow/link';
import { checkOrder, continuityOf, orderSchema, productOperations } from './continuity.js';
import { ranksOf } from './precoder.js';

function projectionFor(order: number | undefined, context: BlockContext): readonly ComplexMatrix[] {
  const sent = context.stream.projection;
  if (order === undefined) {
    if (sent && !context.stream.isMemoryless) context.settle({ order: sent[0].columns - 1 });
    return (
      sent ??
      context.refuse('no precoder or full-length td-smoother comes before it. Add one, or give the order.', 'order')
    );
  }
  checkOrder(order, 1, context);
  if (context.stream.isMemoryless) {
    context.warn('an order stands for nc-precoder, and the transmitter has another. Leave "order" out to match it.');
  } else if (sent && sent[0].columns !== order + 1) {
    context.warn(
      `its order is ${order}, but the transmitter's is ${sent[0].columns - 1}. Leave "order" out to match it.`,
    );
  }
  return continuityOf(context.link, order).starts;
}

/** Copies the words, and says whether that changed anything. */
function update(words: Int32Array, kept: Int32Array): boolean {
  let same = 0;
  while (same < words.length && words[same] === kept[same]) same++;
  kept.set(words);
  return same < words.length;
}

export const ncRecovery = defineBlock({
  type: 'nc-recovery',
  description:
    'Removes the distortion of nc-precoder, memoryless-precoder, null-precoder or a full-length td-smoother, by iterated decisions.',
  input: 'subcarriers',
  output: 'subcarriers',
  decides: true,
  params: {
    order: orderSchema
      .optional()
      .meta({ description: "N of an nc-precoder. By default, it follows the transmitter's precoder" }),
    iterations: z.int().min(1).max(1000).default(8).meta({ description: 'L_R: how many decisions are made in all' }),
  },
  create({ order, iterations }, context) {
    const { link, allocate } = context;
    const projection = projectionFor(order, context);
    const constellation = createConstellation(link.bitsPerPoint);
    const bitCount = link.bitsPerPoint * link.carriers.length;
    const [words, lastWords] = [0, 1].map(() => new Int32Array(Math.ceil(bitCount / 4)));
    const bits = new Uint8Array(words.buffer, 0, bitCount);
    const grid = createPilotGrid(link);
    const ranks = ranksOf(projection);
    const weights = new Float64Array(2 * ranks.most);

    /** The estimate's array holds the decisions too, since the kernels reach it without a copy. */
    function recover(received: Float64Array, symbol: number, estimate: Float64Array): void {
      const basis = projection[symbol % projection.length];
      for (let round = 0; round < iterations; round++) {
        if (round === 0) estimate.fill(0);
        else {
          constellation.demap(estimate, bits);
          // The same decisions would give the same estimate, in every round that is left.
          if (!update(words, lastWords) && round > 1) return;
          constellation.map(bits, estimate);
        }
        grid?.restorePilots(symbol, estimate);
        // r + P (d − r)
        multiplyAdjoint(basis, addScaled(received, -1, estimate), weights);
        estimate.set(received);
        multiplyAdd(basis, weights, estimate);
      }
    }

    const count = link.carriers.length;
    return {
      // Each round has a scaled sum and two products. Decisions are not counted, nor rounds that are saved.
      operations: iterations * (2 * count + 2 * productOperations(count, ranks.mean - 1)),
      process(chunk) {
        const data = allocate('subcarriers', chunk.data.length);
        const received = symbolsOf(chunk.data, chunk);
        for (const [i, estimate] of symbolsOf(data, chunk).entries()) {
          const symbol = chunk.firstSymbol + i;
          // NC-OFDM sends the first symbol as it is, so there is nothing to remove.
          if (symbol === 0 && !context.stream.isMemoryless) estimate.set(received[i]);
          else recover(received[i], symbol, estimate);
        }
        return { ...chunk, data };
      },
    };
  },
});
