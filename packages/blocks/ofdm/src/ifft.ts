/** y[m] = Σ_k x_k exp(2πj km / M) / √M, for any size M. */

import { defineBlock, symbolsOf, withTags } from '@ncflow/core/kit';
import { createOfdmTransform } from '@ncflow/dsp';

export const ifft = defineBlock({
  type: 'ifft',
  description: 'Turns the points on the used subcarriers into time-domain symbols, by a unitary IFFT of any size.',
  input: 'subcarriers',
  output: 'symbols',
  provides: ['ifftPoints'],
  create(_, { link, allocate }) {
    const transform = createOfdmTransform(link.fftSize, link.carriers);
    return {
      role: { is: 'ifft' },
      operations: transform.operations,
      process(chunk) {
        const data = allocate('symbols', 2 * link.fftSize * chunk.symbolCount);
        const points = symbolsOf(chunk.data, chunk);
        for (const [i, symbol] of symbolsOf(data, chunk).entries()) transform.modulate(points[i], symbol);
        return { ...chunk, data, tags: withTags(chunk.tags, { ifftPoints: chunk.data }) };
      },
    };
  },
});
