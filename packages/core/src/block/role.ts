/** What a kernel does, in so few words that a planner can get the same result by a shorter way, or an export build it. */
import type { ComplexMatrix } from '@ncflow/dsp';

/**
 * What a precoder adds to each symbol's points x: shapes · (endᴴ · the last symbol as it left − measuresᴴ · x). Every matrix
 * has a row for each used subcarrier. Each list has one for each symbol of the CP pattern, or one for all.
 */
export interface Precoder {
  /** A column for each thing that is measured. */
  readonly measures: readonly ComplexMatrix[];
  /** By default the measures, whose columns must then be orthonormal. `nc-recovery` can undo such a precoder. */
  readonly shapes?: readonly ComplexMatrix[];
  /** Only for a precoder with memory, which leaves the first symbol as it is. */
  readonly end?: ComplexMatrix;
  /** @internal The rows of the shapes are these unused subcarriers, and not the used ones. */
  readonly tones?: readonly number[];
}

/** y[n] = Σ_i taps[i] x[n + advance − i] */
export interface Filter {
  readonly taps: Float64Array;
  readonly advance: number;
}

/** How a peak reducer clips: at `size` samples to a symbol, so many times. */
export interface Clipping {
  readonly size: number;
  readonly passes: number;
  /** A peak has more than so many times the power of the ceiling. */
  readonly margin: number;
  /** The power at which it clips. It takes a moment to find. */
  ceiling(): number;
}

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
  /** Writes the next symbols' responses on the used subcarriers, and gives a way to ask for the gains of each. */
  draw(symbols: number, responses: Float64Array): (symbol: number) => Float64Array;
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
  | ({ readonly is: 'precoder'; readonly process?: unknown } & Precoder)
  | ({ readonly is: 'filter' } & Filter)
  | ({ readonly is: 'clipping' } & Clipping)
  | ({ readonly is: 'cross-fade' } & CrossFade)
  | ({ readonly is: 'echoes' } & Echoes)
  | ({ readonly is: 'window' } & FftWindow)
  /** It adds white Gaussian noise from its own random numbers. */
  | { readonly is: 'noise'; readonly variance: number }
  /** White noise on its main input comes out added to the rest, as white and as strong. */
  | { readonly is: 'transparent' };
