/** What the precoders without memory have in common: x̄ = (I − B Bᴴ) x, the nearest points with Bᴴ x̄ = 0. */
import { type BlockContext, type Kernel, symbolsOf } from '@ncflow/core';
import { type ComplexMatrix, multiplyAdd, multiplyAdjoint } from '@ncflow/dsp';

/** The number of columns: the most in any of the matrices, and their mean. */
export function ranksOf(bases: readonly ComplexMatrix[]): { most: number; mean: number } {
  const ranks = bases.map(({ columns }) => columns);
  return { most: Math.max(...ranks), mean: ranks.reduce((a, b) => a + b) / ranks.length };
}

/** `bases` holds an orthonormal B for each symbol of the CP pattern. */
export function projectionKernel(
  bases: readonly ComplexMatrix[],
  { link, allocate }: BlockContext,
): Kernel<'subcarriers'> {
  const { most, mean } = ranksOf(bases);
  const weights = new Float64Array(2 * most);
  return {
    stream: { projection: bases, isMemoryless: true },
    operations: 8 * link.carriers.length * mean,
    process(chunk) {
      const data = allocate('subcarriers', chunk.data.length);
      data.set(chunk.data);
      for (const [i, points] of symbolsOf(data, chunk).entries()) {
        const basis = bases[(chunk.firstSymbol + i) % bases.length];
        multiplyAdjoint(basis, points, weights);
        for (let n = 0; n < weights.length; n++) weights[n] = -weights[n];
        multiplyAdd(basis, weights, points);
      }
      return { ...chunk, data };
    },
  };
}
