/** What a kernel does, in so few words that a planner can get the same result by a shorter way. */

/** From each symbol to the next, over `gains.length` samples of which `lead` come before the join. */
export interface CrossFade {
  /** The earlier symbol's share of each sample. */
  readonly gains: Float64Array;
  readonly lead: number;
  /** The share of the silence before the first symbol, from its start on. */
  readonly opening: Float64Array;
}

/** Taps at whole delays, whose gains hold still from the start of a symbol to its end. */
export interface Echoes {
  readonly delays: readonly number[];
  /** Gives the next symbol's gains, and writes their response on the used subcarriers. */
  draw(response: Float64Array): Float64Array;
}

/** An FFT window that ends `advance` samples early. It rises over `rise.length` samples before it, and falls to match. */
export interface FftWindow {
  readonly advance: number;
  readonly rise: readonly number[];
}

export type Role =
  | { readonly is: 'ifft' | 'prefix' }
  /** It divides each point by the tag `response`, if there is one. */
  | { readonly is: 'zero-forcing' }
  /** It adds its kernel's `transition`, as long as this is still its `process`: a user may have put another there. */
  | { readonly is: 'transition'; readonly process: unknown }
  | ({ readonly is: 'cross-fade' } & CrossFade)
  | ({ readonly is: 'echoes' } & Echoes)
  | ({ readonly is: 'window' } & FftWindow)
  /** It adds white Gaussian noise from its own random numbers. */
  | { readonly is: 'noise'; readonly variance: number }
  /** White noise on its main input comes out added to the rest, still white, with so many times the power. */
  | { readonly is: 'transparent'; readonly noiseGain: number };
