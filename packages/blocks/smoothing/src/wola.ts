/**
 * Weighted overlap-add: each symbol runs on cyclically and fades out while the next fades in,
 * ȳ_i(u) = (1 − g(u)) y_i(u) + g(u) y_{i−1}(M + C + u) for L values of u from −lead on. The first symbol
 * fades in over the L − lead samples after its start, and the last ends in a tail.
 *
 *     symbols.pipe(cpInsert(), wola({ length: 72 }))
 */

import { defineBlock, z } from '@ncflow/core/kit';
import { fade, fadeWindows } from '@ncflow/dsp';
import { chooseLead, leadSchema } from './lead.js';
import { aboutTheJoin, fullAndHalfCp, roomOf, sharesOf, shortestCp, upTo } from './settings.js';
import { type PlainSymbol, straddle } from './straddle.js';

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
    const fadeOver = (samples: number): Float64Array =>
      Float64Array.from({ length: samples }, (_, i) => fade(window, i / Math.max(1, samples - 1)));
    const [gains, opening] = [fadeOver(length), fadeOver(length - lead)];
    const early = 2 * lead;
    /** The symbol that is not there in plain OFDM: before the join the next, run back, and after it the last, run on. */
    const other = new Float64Array(2 * length);
    const runOn = ({ samples }: PlainSymbol): void =>
      other.set(samples.subarray(-2 * fftSize).subarray(0, other.length - early), early);

    function open(samples: Float64Array, first: PlainSymbol): void {
      runOn(first);
      for (let i = 0; i < 2 * opening.length; i++) samples[i] -= opening[i >> 1] * samples[i];
    }
    function join(samples: Float64Array, next?: PlainSymbol): void {
      if (next) other.set(next.samples.subarray(2 * fftSize - early, 2 * fftSize));
      else other.fill(0, 0, early);
      for (let i = 0; i < early; i++) samples[i] += (1 - gains[i >> 1]) * (other[i] - samples[i]);
      for (let i = early; i < other.length; i++) samples[i] += gains[i >> 1] * (other[i] - samples[i]);
      if (next) runOn(next);
    }
    return {
      role: { is: 'cross-fade', gains, lead, opening },
      operations: 2 * length,
      ...straddle({ length, lead, open, join }, context),
    };
  },
});
