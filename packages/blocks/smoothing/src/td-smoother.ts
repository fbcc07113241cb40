/**
 * Time-domain N-continuous OFDM, the paper's (7) to (14): ȳ_i = y_i + Σ_n b_n g(u) f_n(u), with weights b that give
 * ȳ_i the value and first N derivatives with which the symbol before it ended.
 *
 *     symbols          | CP |    body    | CP |    body    |
 *     length L         |▙▂_              |▙▂_              |▙▂_   ← the tail, back to silence
 *     length "full"                      |▙▂▂▂▂▂▂▂▂▂▂▂▂▂▂▂▂|
 *
 *     symbols.pipe(cpInsert(), tdSmoother({ order: 4, length: 144 }))
 */

import { type BlockContext, defineBlock, type Kernel, z } from '@ncflow/core/kit';
import { type ComplexMatrix, fadeWindows } from '@ncflow/dsp';
import { checkOrder, continuityOf, orderSchema, productOperations } from './continuity.js';
import { createPrecoding } from './precoder.js';
import { roomOf, sharesOf, shortestCp, upTo } from './settings.js';
import { basisSignals, type Fade, fadedSignals, peakPowerDb } from './smooth-signal.js';
import { addShapes, transitionKernel } from './transition.js';

/** Limits on the smooth signal's peak: past the first it sets the PAPR, and past the second it drowns the data. */
const [HIGH_PEAK_DB, USELESS_PEAK_DB] = [10, 40];

export const tdSmoother = defineBlock({
  type: 'td-smoother',
  description: 'Adds a smooth signal at the start of each symbol, to join it to the last. It goes after cp-insert.',
  input: 'samples',
  output: 'samples',
  needs: ['ifftPoints'],
  params: {
    order: orderSchema.default(4).meta({ description: 'N: how many derivatives are continuous' }),
    length: z
      .union([z.int().min(2), z.literal('full')])
      .optional()
      .meta({
        description:
          'L: how long the smooth signal is. By default, the shortest CP. "full" spans the symbol, as the precoder does',
        unit: 'samples',
      }),
    window: z.enum(fadeWindows).default('blackman').meta({ description: 'g: how the smooth signal fades out' }),
    paperMatrix: z.boolean().default(false).meta({
      description: "Use the paper's P_f, which drops the window's derivatives and so is not N-continuous",
    }),
  },
  scheme: {
    name: 'N-continuous smoother',
    rank: 2,
    searchRank: 0,
    compare: (link) => [{ length: 'full' as const }, { length: shortestCp(link) }],
    search: (link) => sharesOf(roomOf(link), [0.5, 1]).map((length) => upTo(8).map((order) => ({ order, length }))),
  },
  create({ order, length, ...fading }, context) {
    if (length === 'full') return fullLength(order, context);
    const fade = { ...fading, length: length ?? shortestCp(context.link) };
    context.settle({ length: fade.length });
    const shapes = designShapes(order, fade, context);
    return transitionKernel({ shapes, end: continuityOf(context.link, order).end }, context);
  },
});

/** The smooth signal reaches the symbol's end, so the next join starts from the smoothed symbol. */
function fullLength(order: number, context: BlockContext): Kernel<'samples'> {
  const { link } = context;
  checkOrder(order, 1, context);
  const continuity = continuityOf(link, order);
  const shapes = basisSignals(link, order, link.fftSize + Math.max(...link.cpPattern));
  const precoder = { measures: continuity.starts, end: continuity.end };
  const precode = createPrecoding(precoder);
  const meanSymbolLength = link.sampleCount(0, link.cpPattern.length) / link.cpPattern.length;
  const smoothed = new Float64Array(2 * link.carriers.length);
  return {
    stream: { projection: continuity.starts },
    role: { is: 'precoder', ...precoder },
    operations: productOperations(3 * link.carriers.length + meanSymbolLength, order),
    process: (chunk) => addShapes(chunk, shapes, (points, symbol) => precode(points, symbol, smoothed), context),
  };
}

function designShapes(order: number, fading: Fade, context: BlockContext): ComplexMatrix {
  const { link, refuse, warn } = context;
  const { length } = fading;
  const longest = link.fftSize + shortestCp(link);
  checkOrder(order, 0, context);
  if (length > longest)
    refuse(`${length} is longer than a symbol with its CP. Use at most ${longest}, or "full".`, 'length');
  if (length < order + 2) {
    refuse(`${length} samples cannot carry order ${order}. Use at least ${order + 2}, or a lower order.`, 'length');
  }
  const shapes = fadedSignals(link, order, fading);
  const peakDb = peakPowerDb(link, shapes);
  const excess = `at order ${order} and length ${length} the smooth signal peaks ${peakDb.toFixed(0)} dB above the data. Lower the order.`;
  if (!(peakDb < USELESS_PEAK_DB)) refuse(excess, 'order');
  if (peakDb > HIGH_PEAK_DB) warn(excess);
  return shapes;
}
