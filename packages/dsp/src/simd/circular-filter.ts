import { fftPlan } from './fft-plan.js';
import type { Workspace } from './workspace.js';

/** Fills `out` with the circular convolution of a block, from a fixed sample on. */
export type CircularFilter = (block: Float64Array, out: Float64Array) => Float64Array;

/**
 * Both transforms stay in the kernels' memory. Putting the first in order also applies the response, and of the second,
 * which is the inverse mirrored, only what is wanted is picked out.
 */
export function simdCircularFilter(space: Workspace, response: Float64Array, first: number): CircularFilter {
  const size = response.length / 2;
  const bytes = response.byteLength;
  const { twiddles, places } = fftPlan(size);
  const [inOrder, mirrored] = [0, 1].map(() => new Int32Array(2 * size));
  const [conjugates, ones] = [response.slice(), new Float64Array(2 * size)];
  for (let k = 0; k < size; k++) {
    inOrder[2 * k] = places[k];
    mirrored[2 * k] = places[(2 * size - first - k) % size];
    inOrder[2 * k + 1] = mirrored[2 * k + 1] = k;
    conjugates[2 * k + 1] *= -1;
    ones[2 * k] = 1;
  }
  return (block, out) => {
    const { fft, gather } = space.begin();
    const [twiddlesAt, inOrderAt, mirroredAt, conjugatesAt, onesAt] = [
      twiddles,
      inOrder,
      mirrored,
      conjugates,
      ones,
    ].map((table) => space.table(table));
    const [blockAt, product] = [space.put(block), space.reserve(bytes)];
    const outAt = space.output(out);
    fft(blockAt, blockAt + bytes, size, 16, twiddlesAt);
    gather(blockAt, inOrderAt, 16, conjugatesAt, product, size);
    fft(product, product + bytes, size, 16, twiddlesAt);
    gather(product, mirroredAt, 16, onesAt, outAt, out.length / 2);
    return space.take(outAt, out);
  };
}
