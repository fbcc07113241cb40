import { memoize } from './memoize.js';

/** Weights a_i of the window Σ a_i cos(iπt), which is 1 at its centre, t = 0, and ends at t = ±1. */
const cosineTerms = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  'blackman-harris': [0.35875, 0.48829, 0.14128, 0.01168],
  rectangular: [1],
} as const;

export const spectralWindows = ['hann', 'hamming', 'blackman', 'blackman-harris', 'kaiser', 'rectangular'] as const;
export type SpectralWindow = (typeof spectralWindows)[number];

/** The names that `fade` takes. */
export const fadeWindows = ['blackman', 'hann', 'triangular'] as const;
/** The name of a way to fade out. */
export type FadeWindow = (typeof fadeWindows)[number];

function cosineSum(terms: readonly number[], t: number, derivative: number = 0): number {
  const term = (weight: number, i: number): number =>
    weight * (i * Math.PI) ** derivative * Math.cos(Math.PI * (i * t + derivative / 2));
  return terms.reduce((sum, weight, i) => sum + term(weight, i), 0);
}

/** I₀(x) = Σ ((x/2)^i / i!)² */
function besselI0(x: number): number {
  let sum = 1;
  for (let i = 1, term = 1; term > 1e-17 * sum; i++) {
    term *= (x / (2 * i)) ** 2;
    sum += term;
  }
  return sum;
}

/** Kaiser's window for t from −1 to 1. */
export const kaiser = (beta: number, t: number): number => besselI0(beta * Math.sqrt(1 - t * t)) / besselI0(beta);

/** The periodic form of a window, as spectral estimates want it. It is shared, so never change it. */
export const spectralWindow: (name: SpectralWindow, length: number, beta?: number) => Float64Array = memoize(
  (name: SpectralWindow, length: number, beta: number = 0) => {
    const at = (t: number): number => (name === 'kaiser' ? kaiser(beta, t) : cosineSum(cosineTerms[name], t));
    return Float64Array.from({ length }, (_, n) => at((2 * n) / length - 1));
  },
);

/** The falling half of a window, g(t), from g(0) = 1 to g(1) = 0; or one of its derivatives. */
export function fade(name: FadeWindow, t: number, derivative: number = 0): number {
  if (name === 'triangular') return [1 - t, -1][derivative] ?? 0;
  return cosineSum(cosineTerms[name], t, derivative);
}
