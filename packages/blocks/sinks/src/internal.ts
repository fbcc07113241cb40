export { type Bands, bandsOf, edgesOf, leakageKernel, segmentFor } from './aclr-sink.js';
export type { FitTally } from './conformance/fitted-evm.js';
export { conformanceVerdict, verdictInWords } from './conformance/in-words.js';
export { leastRateHz, verdictOf } from './conformance/verdict.js';
export { type ConformanceTally, emissionKernel } from './conformance-sink.js';
export { LIMIT_DB, ratioDb, sum } from './decibels.js';
export type { EvmTally } from './evm-sink.js';
export { judgePsd, maskVerdict, usedBins } from './psd-sink.js';
export { bandPower, KAISER_BETA, occupiedBand, type Spectrum, type SpectrumTally, spectrumOf } from './spectrum.js';
