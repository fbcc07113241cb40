export { type Cholesky, cholesky } from './cholesky.js';
export {
  type ComplexMatrix,
  columnsOf,
  fromColumns,
  fromParts,
  multiplyAdd,
  multiplyAdjoint,
  scaleRows,
  solve,
} from './complex-matrix.js';
export { addScaled, divide, energyOf, multiply, phasors } from './complex-vector.js';
export { createConstellation } from './constellation.js';
export { countErrors } from './count-errors.js';
export { createFft, type Fft } from './fft.js';
export { createFirFilter } from './fir-filter.js';
export { type DelayFilter, fractionalDelay } from './fractional-delay.js';
export { createGaussianNoise, type GaussianNoise } from './gaussian.js';
export type { Constellation, OfdmTransform } from './interfaces.js';
export { createJakes } from './jakes.js';
export { lagCorrelation } from './lag-correlation.js';
export { memoize } from './memoize.js';
export { createMovingMultipath, createMultipath, type MovingMultipath } from './multipath.js';
export { createOfdmTransform } from './ofdm-transform.js';
export { createRandom, fillBits, type Random } from './random.js';
export { type RateTally, rateInterval } from './rate-interval.js';
export { usesSimd } from './simd/kernels.js';
export { orthonormalBasis, singularDirections } from './subspace.js';
export { createTappedDelayLine, type TappedDelayLine } from './tapped-delay-line.js';
export { createWelch, type Welch } from './welch.js';
export { type FadeWindow, fade, fadeWindows, type SpectralWindow, spectralWindow, spectralWindows } from './windows.js';
