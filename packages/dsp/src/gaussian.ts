import { advance, type Random } from './random.js';
import { simd } from './simd/kernels.js';
import type { Workspace } from './simd/workspace.js';
import { edges, LAYERS, settle } from './ziggurat.js';

export interface GaussianNoise {
  /** out = signal + circular complex noise of that variance. The noise is the same however the signal is split. */
  add(signal: Float64Array, variance: number, out: Float64Array): Float64Array;
}

/** Numbers in one call of the kernel, which bounds the room that their misses need. */
const BATCH = 2 ** 13;

/**
 * Four xoshiro128++ generators in step give each part of a sample 64 bits: 11 pick a layer of the ziggurat, and 52 a
 * place across it. All but 0.23% fall under the layer above, and are kept. The misses are settled from `random`.
 */
export function createGaussianNoise(random: Random): GaussianNoise {
  const state = Int32Array.from({ length: 16 }, () => random.word());

  function addPortably(signal: Float64Array, sigma: number, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) {
      const low = advance(state, 2 * (i & 1), 4);
      const high = advance(state, 2 * (i & 1) + 1, 4);
      const layer = low & (LAYERS - 1);
      const x = ((high * 2 ** 20 + (low >>> 12)) / 2 ** 51 - 1) * edges[layer];
      out[i] = signal[i] + sigma * settle(layer, x, random);
    }
  }

  function addBatch(space: Workspace, signal: Float64Array, sigma: number, out: Float64Array): void {
    const { addInnerDraws } = space.begin();
    const edgesAt = space.table(edges);
    const stateAt = space.put(state);
    const sum = signal === out ? space.update(out) : space.output(out);
    const data = signal === out ? sum : space.input(signal);
    const misses = space.reserve(24 * out.length);
    const end = addInnerDraws(stateAt, edgesAt, sigma, data, sum, 8 * out.length, misses);
    space.take(stateAt, state);
    space.take(sum, out);
    for (let at = misses; at < end; at += 24) {
      out[space.floatAt(at)] += sigma * settle(space.floatAt(at + 8), space.floatAt(at + 16), random);
    }
  }

  return {
    add(signal, variance, out) {
      const sigma = Math.sqrt(variance / 2);
      const space = simd();
      if (!space) addPortably(signal, sigma, out);
      else if (out.length <= BATCH) addBatch(space, signal, sigma, out);
      else {
        for (let at = 0; at < out.length; at += BATCH) {
          addBatch(space, signal.subarray(at, at + BATCH), sigma, out.subarray(at, at + BATCH));
        }
      }
      return out;
    },
  };
}
