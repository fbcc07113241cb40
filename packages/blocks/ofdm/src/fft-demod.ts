/**
 * r_k = Σ_m y[m] exp(−2πj km / M) / √M, over a window of M samples.
 *
 *     symbol        |  CP  |        body        |
 *     advance 0            |       window       |
 *     advance a        |       window       |← a →
 */

import { defineBlock, symbolsOf, z } from '@ncflow/core/kit';
import { createOfdmTransform, multiply, phasors } from '@ncflow/dsp';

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
  },
  create({ advance }, { link, allocate, refuse }) {
    const shortestCp = Math.min(...link.cpPattern);
    if (advance > shortestCp) refuse(`${advance} is more than the CP. Use at most ${shortestCp}.`, 'advance');
    const transform = createOfdmTransform(link.fftSize, link.carriers);
    const slope = phasors(link.carriers.map((k) => (2 * Math.PI * k * advance) / link.fftSize));
    return {
      operations: transform.operations + (advance > 0 ? 4 * link.carriers.length : 0),
      process(chunk) {
        const data = allocate('subcarriers', slope.length * chunk.symbolCount);
        const symbols = symbolsOf(chunk.data, chunk, link);
        for (const [i, points] of symbolsOf(data, chunk).entries()) {
          const end = symbols[i].length - 2 * advance;
          transform.demodulate(symbols[i].subarray(end - 2 * link.fftSize, end), points);
          if (advance > 0) multiply(points, slope, points);
        }
        return { ...chunk, data };
      },
    };
  },
});
