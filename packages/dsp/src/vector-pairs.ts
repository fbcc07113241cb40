/** The inner loops of the factorisations, which pass over the same few vectors thousands of times. */
import { simd } from './simd/kernels.js';

/** Each works in place, over the length of a. The complex number s is re + j im. */
export interface Pairs {
  /** aᴴ b */
  dot(a: Float64Array, b: Float64Array): [re: number, im: number];
  /** b = c b − s a */
  subtractScaled(a: Float64Array, b: Float64Array, c: number, re: number, im: number): void;
  /** (a, b) = (c a + s̄ b, c b − s a). If c² + |s|² = 1, that keeps a aᴴ + b bᴴ. */
  rotate(a: Float64Array, b: Float64Array, c: number, re: number, im: number): void;
}

export const portablePairs: Pairs = {
  dot(a, b) {
    let re = 0;
    let im = 0;
    for (let i = 0; i < a.length; i += 2) {
      re += a[i] * b[i] + a[i + 1] * b[i + 1];
      im += a[i] * b[i + 1] - a[i + 1] * b[i];
    }
    return [re, im];
  },
  subtractScaled(a, b, c, re, im) {
    for (let i = 0; i < a.length; i += 2) {
      const aRe = a[i];
      const aIm = a[i + 1];
      b[i] = c * b[i] - (aRe * re - aIm * im);
      b[i + 1] = c * b[i + 1] - (aRe * im + aIm * re);
    }
  },
  rotate(a, b, c, re, im) {
    for (let i = 0; i < a.length; i += 2) {
      const aRe = a[i];
      const aIm = a[i + 1];
      const bRe = b[i];
      const bIm = b[i + 1];
      a[i] = c * aRe + (re * bRe + im * bIm);
      a[i + 1] = c * aIm + (re * bIm - im * bRe);
      b[i] = c * bRe - (re * aRe - im * aIm);
      b[i + 1] = c * bIm - (re * aIm + im * aRe);
    }
  },
};

/**
 * Lends copies of the vectors, on which, and on whose subarrays, `pairs` works. They lie in the kernels'
 * scratch space, so `work` must call no other kernel, and must copy what it keeps.
 */
export function withCopies<Result>(
  vectors: readonly Float64Array[],
  work: (copies: Float64Array[], pairs: Pairs) => Result,
): Result {
  const space = simd();
  if (!space) {
    const copies = vectors.map((vector) => vector.slice());
    return work(copies, portablePairs);
  }
  const kernels = space.begin();
  const product = space.reserve(16);
  const addresses = vectors.map((vector) => space.put(vector));
  return work(
    addresses.map((address, i) => space.view(address, vectors[i].length)),
    {
      dot(a, b) {
        kernels.multiplyAdjoint(a.byteOffset, 8 * a.length, 1, b.byteOffset, product);
        return [space.floatAt(product), space.floatAt(product + 8)];
      },
      subtractScaled: (a, b, c, re, im) => kernels.subtractScaled(a.byteOffset, b.byteOffset, 8 * a.length, c, re, im),
      rotate: (a, b, c, re, im) => kernels.rotate(a.byteOffset, b.byteOffset, 8 * a.length, c, re, im),
    },
  );
}
