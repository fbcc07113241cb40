/** What the portable code and its SIMD twin both implement. */

/** A Gray-coded constellation of unit mean power, as TS 38.211 §5.1 has it. Bits are bytes of 0 or 1. */
export interface Constellation {
  map(bits: Uint8Array, points: Float64Array): Float64Array;
  /** The bits of the nearest constellation point to each point. */
  demap(points: Float64Array, bits: Uint8Array): Uint8Array;
}

/** The unitary transform between one symbol's used subcarriers and its samples. */
export interface OfdmTransform {
  /** The real multiplications in either direction, with unused subcarriers pruned where the size allows, whichever back end runs. */
  readonly operations: number;
  /** samples[m] = Σ_k points[k] exp(2πj km / size) / √size */
  modulate(points: Float64Array, samples: Float64Array): Float64Array;
  /** points[k] = Σ_m samples[m] exp(−2πj km / size) / √size */
  demodulate(samples: Float64Array, points: Float64Array): Float64Array;
}
