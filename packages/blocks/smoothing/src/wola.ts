/**
 * Weighted overlap-add: each symbol runs on cyclically and fades out while the next fades in,
 * ȳ_i(u) = (1 − g(u)) y_i(u) + g(u) y_{i−1}(M + C + u) for L values of u from −lead on. The first symbol
 * fades in over the L − lead samples after its start, and the last ends in a tail.
 *
 *     symbols.pipe(cpInsert(), wola({ length: 72 }))
 */

import { defineBlock, z } from '@ncflow/core/kit';
import { fade, fadeWindows } from '@ncflow/dsp';
import { crossFadeKernel } from './cross-fade.js';
import { chooseLead, leadSchema } from './lead.js';
import { aboutTheJoin, fullAndHalfCp, roomOf, sharesOf, shortestCp, upTo } from './settings.js';

export const wola = defineBlock({
  type: 'wola',
  description: 'Cross-fades from each symbol to the next, inside the CP or about the join. It goes after cp-insert.',
  input: 'samples',
  output: 'samples',
  // The tag is not read, but vouches that the symbols are still cyclic.
  needs: ['ifftPoints'],
  params: {
    length: z
      .int()
      .min(2)
      .optional()
      .meta({ description: 'L: how long the cross-fade is. By default, the shortest CP', unit: 'samples' }),
    lead: leadSchema,
    window: z.enum(fadeWindows).default('hann').meta({ description: 'g: how the earlier symbol fades out' }),
  },
  scheme: {
    name: 'Cross-fade (WOLA)',
    rank: 4,
    searchRank: -2,
    compare: (link) => (link.standard ? aboutTheJoin(link, [1, 0.75]) : fullAndHalfCp(link)),
    search(link) {
      const sixteenths = upTo(16, 1).map((step) => step / 16);
      const settings = link.standard
        ? aboutTheJoin(
            link,
            sixteenths.map((share) => 2 * share),
          )
        : sharesOf(roomOf(link), sixteenths).map((length) => ({ length }));
      return (['hann', 'blackman'] as const).map((window) => settings.map((setting) => ({ ...setting, window })));
    },
  },
  create({ length: given, lead: givenLead, window }, context) {
    const { link, refuse } = context;
    const { fftSize } = link;
    const length = given ?? shortestCp(link);
    if (length < 2) refuse(`a CP of ${length} has no room for a cross-fade. Lengthen it, or give a length.`, 'length');
    if (length > fftSize) refuse(`${length} is longer than a symbol. Use at most ${fftSize}.`, 'length');
    const lead = chooseLead(givenLead, length, context);
    context.settle({ length, lead });
    const fadeOver = (samples: number): Float64Array =>
      Float64Array.from({ length: samples }, (_, i) => fade(window, i / Math.max(1, samples - 1)));
    return crossFadeKernel({ gains: fadeOver(length), lead, opening: fadeOver(length - lead) }, context);
  },
});
