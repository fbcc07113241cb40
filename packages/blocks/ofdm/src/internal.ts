export { type BlindFit, createBlindFitter, LEAST_SYMBOLS } from './blind-fit.js';
export { createSymbolFollower, type FoundSymbol } from './symbol-follower.js';
export { findPhase, findSymbolStart, type SymbolStart } from './symbol-start.js';
export { createTaper } from './taper.js';
