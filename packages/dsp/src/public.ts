/** `ncflow/dsp`: the numbers that are promised to users' blocks. Complex values are interleaved: re, im, re, im… */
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
export { phasors } from './complex-vector.js';
export { createFft } from './fft.js';
export { memoize } from './memoize.js';
export { createOfdmTransform } from './ofdm-transform.js';
export { type FadeWindow, fade, fadeWindows } from './windows.js';
