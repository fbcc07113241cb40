export { createTaper } from './taper.js';
export { type BlindFit, createBlindFitter, LEAST_SYMBOLS } from './blind-fit.js';
export { findPhase, findSymbolStart, type SymbolStart } from './symbol-start.js';
export { createSymbolFollower, type FoundSymbol } from './symbol-follower.js';
