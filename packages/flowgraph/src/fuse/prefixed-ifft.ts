/** An IFFT that writes each symbol straight after the room for its CP, so that only the CP is copied. */
import { type BlockContext, type Kernel, symbolsOf, withTags } from '@ncflow/core';
import { createOfdmTransform } from '@ncflow/dsp';

export function prefixedIfftKernel({ link, allocate }: BlockContext): Kernel<'subcarriers', 'samples'> {
  const transform = createOfdmTransform(link.fftSize, link.carriers);
  const body = 2 * link.fftSize;
  return {
    process(chunk) {
      const data = allocate('samples', 2 * link.sampleCount(chunk.firstSymbol, chunk.symbolCount));
      const points = symbolsOf(chunk.data, chunk);
      for (const [i, symbol] of symbolsOf(data, chunk, link).entries()) {
        transform.modulate(points[i], symbol.subarray(-body));
        symbol.copyWithin(0, body);
      }
      return { ...chunk, data, tags: withTags(chunk.tags, { ifftPoints: chunk.data }) };
    },
  };
}
