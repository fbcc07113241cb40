/**
 * Cancellation carriers, the paper's Ref4: tones on the unused subcarriers beside each band, weighted for each symbol
 * so that their sidelobes cancel the data's. The limit is on their mean power, which keeps the block linear.
 *
 *                  range    count     data     count    range
 *     subcarriers  ‾‾‾‾‾     ↑↑ |||||||||||||| ↑↑       ‾‾‾‾‾
 *
 *     symbols.pipe(cpInsert(), cancellationCarriers({ count: 2, range: [3, 20] }))
 */

import { defineBlock, type Link, z } from '@ncflow/core/kit';
import { InputError, suggesting } from '@ncflow/validation';
import { cancellationWeights } from './cancellation-weights.js';
import { adjacentChannel } from './sidelobes.js';
import { tonesKernel } from './tones.js';

const MAX_TONES = 64;
/** Sidelobes change slowly from one subcarrier to the next, so a wider range is thinned to this many. */
const MAX_RANGE = 1024;

/** The unused subcarriers whose distance from the nearest used one is within these bounds. */
function unusedWithin({ carriers, fftSize }: Link, near: number, far: number): number[] {
  return carriers.flatMap((k, i) => {
    const gap = (carriers[i + 1] ?? carriers[0] + fftSize) - k;
    const isWithin = (distance: number): boolean => near <= distance && distance <= far;
    return Array.from({ length: gap - 1 }, (_, n) => n + 1)
      .filter((step) => isWithin(Math.min(step, gap - step)))
      .map((step) => k + step);
  });
}

export const cancellationCarriers = defineBlock({
  type: 'cancellation-carriers',
  description: "Adds tones beside each band, whose sidelobes cancel the data's. It goes after cp-insert.",
  input: 'samples',
  output: 'samples',
  needs: ['ifftPoints'],
  params: {
    count: z
      .int()
      .min(1)
      .max(MAX_TONES / 2)
      .default(4)
      .meta({ description: 'How many tones on each side of each band', unit: 'subcarriers' }),
    range: z
      .tuple([z.int().min(1), z.int().min(1)])
      .optional()
      .meta({
        description:
          'Where to cancel, as distances [from, to] from the nearest data. By default, the adjacent channels',
        unit: 'subcarriers',
      }),
    powerLimit: z
      .number()
      .positive()
      .max(10)
      .default(0.1)
      .meta({ description: "The most mean power that the tones may have, as a share of the data's" }),
  },
  scheme: {
    name: 'Cancellation carriers',
    rank: 8,
    search: () => [[1, 2, 4, 8, 16].map((count) => ({ count }))],
  },
  create({ count, range, powerLimit }, context) {
    const { link, refuse } = context;
    const tones = unusedWithin(link, 1, count);
    if (tones.length > MAX_TONES)
      refuse(`these bands would take ${tones.length} tones, and the limit is ${MAX_TONES}. Use fewer.`, 'count');
    const [near, far] = range ?? adjacentChannel(link);
    if (range && (near <= count || far < near))
      refuse(`give [from, to] in that order, and beyond the tones: from ${count + 1} on.`, 'range');
    const [from, to] = [Math.ceil(near), Math.floor(far)].map((distance) => Math.max(distance, count + 1));
    context.settle({ range: [from, to] });
    const quiet = unusedWithin(link, from, to);
    if (quiet.length === 0) {
      const message =
        'no unused subcarrier lies that far from the data. Lower "count" or "range", or raise link.oversample.';
      throw new InputError([suggesting({ message, path: [] }, 'oversample', 2)]);
    }
    const stride = Math.ceil(quiet.length / MAX_RANGE);
    const frequencies = quiet.flatMap((k, i) => (i % stride ? [] : [k - 0.25, k + 0.25]));
    const weights = link.cpPattern.map((cp) => cancellationWeights(link, cp, { tones, frequencies, powerLimit }));
    return tonesKernel({ measures: weights, tones }, context);
  },
});
