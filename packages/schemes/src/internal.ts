export { alongside } from './alongside.js';
export { codedLossTable, codeFor, lossOver, neededEbN0 } from './coded-loss.js';
export { comparisonAnswers, withSchemeNames } from './compare/answer.js';
export type { Comparison } from './compare/compare.js';
export { compare } from './compare/compare.js';
export { comparisonReport, tradeOffChart } from './compare/report.js';
export { comparisonTables } from './compare/tables.js';
export { design } from './design/design.js';
export { designTable, verdictOf as designVerdict } from './design/explain.js';
export type { DesignResult } from './design/result.js';
export { expectedSpectra } from './expected-spectra.js';
export type { StudyOptions } from './options.js';
export { BAND_EDGE, fullLength, ITERATIONS, lowInterference, plain, precoder, withRecovery } from './paper-schemes.js';
export { readTransmitter } from './read-transmitter.js';
export {
  type Chain,
  idOf,
  receiver,
  type Scheme,
  schemeLink,
  schemeSettings,
  throughEva,
  throughNoisyEva,
  withCode,
} from './scheme-link.js';
export { psdChart, psdSeries } from './spectrum-chart.js';
