/**
 * r_k = Σ_m y[m] exp(−2πj km / M) / √M, over a window of M samples.
 *
 *     symbol        |  CP  |        body        |
 *     advance 0            |       window       |
 *     advance a        |       window       |← a →
 *     taper t          / t |              \ t   |   what rises is folded onto what falls
 */

import { defineBlock, symbolsOf, z } from '@ncflow/core/kit';
import { createOfdmTransform, multiply, phasors } from '@ncflow/dsp';
import { createTaper } from './taper.js';

export const fftDemod = defineBlock({
  type: 'fft-demod',
  description: 'Removes the cyclic prefix, and gives the points on the used subcarriers by a unitary FFT.',
  input: 'samples',
  output: 'subcarriers',
  params: {
    advance: z.int().min(0).default(0).meta({
      description: 'How far the FFT window moves into the CP. The phase slope that this gives is undone',
      unit: 'samples',
    }),
    taper: z.int().min(0).default(0).meta({
      description:
        'How much of the CP before the window is folded in under a raised cosine, to reject a neighbour. Echoes have that much less of the CP',
      unit: 'samples',
    }),
  },
  create({ advance, taper }, { link, stream: { noise }, allocate, refuse }) {
    const shortestCp = Math.min(...link.cpPattern);
    if (advance > shortestCp) refuse(`${advance} is more than the CP. Use at most ${shortestCp}.`, 'advance');
    if (advance + taper > shortestCp) {
      const room = advance > 0 ? `what an advance of ${advance} leaves of the CP` : 'the CP';
      refuse(`${taper} is more than ${room}. Use at most ${shortestCp - advance}.`, 'taper');
    }
    const { rise, fold, noiseGain } = createTaper(taper, link.fftSize);
    const transform = createOfdmTransform(link.fftSize, link.carriers);
    const slope = phasors(link.carriers.map((k) => (2 * Math.PI * k * advance) / link.fftSize));
    return {
      stream: { noiseGain, ...(noise && { noise: { ...noise, variance: noiseGain * noise.variance } }) },
      role: { is: 'window', advance, rise },
      operations: transform.operations + 2 * taper + (advance > 0 ? 4 * link.carriers.length : 0),
      process(chunk) {
        const data = allocate('subcarriers', slope.length * chunk.symbolCount);
        const symbols = symbolsOf(chunk.data, chunk, link);
        for (const [i, points] of symbolsOf(data, chunk).entries()) {
          const end = symbols[i].length - 2 * advance;
          transform.demodulate(fold(symbols[i].subarray(end - 2 * (link.fftSize + taper), end)), points);
          if (advance > 0) multiply(points, slope, points);
        }
        return { ...chunk, data };
      },
    };
  },
});
