/**
 * Weighted overlap-add: each symbol runs on cyclically and fades out while the next fades in,
 * ȳ_i(u) = (1 − g(u)) y_i(u) + g(u) y_{i−1}(M + C + u) for u < L. It starts from silence and ends in a tail.
 *
 *     symbols.pipe(cpInsert(), wola({ length: 72 }))
 */

import { defineBlock, symbolsOf, z } from '@ncflow/core/kit';
import { fade, fadeWindows } from '@ncflow/dsp';
import { fullAndHalfCp, roomOf, sharesOf, shortestCp, upTo } from './settings.js';

export const wola = defineBlock({
  type: 'wola',
  description: 'Cross-fades from each symbol to the next, inside the CP. It goes after cp-insert.',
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
    window: z.enum(fadeWindows).default('hann').meta({ description: 'g: how the earlier symbol fades out' }),
  },
  scheme: {
    name: 'Cross-fade (WOLA)',
    rank: 4,
    searchRank: -2,
    compare: fullAndHalfCp,
    search(link) {
      const lengths = sharesOf(
        roomOf(link),
        upTo(16, 1).map((step) => step / 16),
      );
      return (['hann', 'blackman'] as const).map((window) => lengths.map((length) => ({ length, window })));
    },
  },
  create({ length: given, window }, { link, allocate, refuse }) {
    const { fftSize } = link;
    const length = given ?? shortestCp(link);
    if (length < 2) refuse(`a CP of ${length} has no room for a cross-fade. Lengthen it, or give a length.`, 'length');
    if (length > fftSize) refuse(`${length} is longer than a symbol. Use at most ${fftSize}.`, 'length');
    const gains = Float64Array.from({ length: 2 * length }, (_, i) => fade(window, (i >> 1) / (length - 1)));
    const runOn = new Float64Array(2 * length);
    const crossFade = (symbol: Float64Array): Float64Array => {
      for (let i = 0; i < gains.length; i++) symbol[i] += gains[i] * (runOn[i] - symbol[i]);
      return symbol;
    };
    return {
      operations: 2 * length,
      process(chunk) {
        const data = allocate('samples', chunk.data.length);
        data.set(chunk.data);
        const plain = symbolsOf(chunk.data, chunk, link);
        for (const [i, symbol] of symbolsOf(data, chunk, link).entries()) {
          crossFade(symbol);
          runOn.set(plain[i].subarray(-2 * fftSize).subarray(0, runOn.length));
        }
        return { ...chunk, data };
      },
      flush: () => ({ data: crossFade(new Float64Array(2 * length)), symbolCount: 0 }),
    };
  },
});
