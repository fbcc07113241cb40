export type { Comparison } from './compare/compare.js';
export { compare } from './compare/compare.js';
export { comparisonReport, tradeOffChart } from './compare/report.js';
export { comparisonTables, describeSetup } from './compare/tables.js';
export { type DesignResult, design, designTable } from './design/design.js';
export type { StudyOptions } from './options.js';
export { fullLength, ITERATIONS, lowInterference, plain, precoder, withRecovery } from './paper-schemes.js';
export { type Chain, idOf, receiver, type Scheme, schemeLink, schemeSettings, throughEva } from './scheme-link.js';
export { psdChart, psdSeries } from './spectrum-chart.js';
