export { countErrors, demap, map } from './bits';
export { adjointFft, fft } from './fft';
export { fold, mixPairs, unfold } from './folded';
export { decodeLdpc } from './ldpc';
export { addInnerDraws } from './noise';
export { rotate, subtractScaled } from './pairs';
export { addPairedPeriodogram, addPeriodogram } from './periodogram';
export { measurePair } from './powers';
export { combine, combineMirrored, divide, gather, multiplyAdjoint, scatter } from './products';
export { addScaled, multiply } from './vectors';

/** The first address past the kernels' own constants. */
export function firstFree(): usize { return (__heap_base + 63) & ~63; }
