export { formatNumber } from './draw/format.js';
export type { Report, Section, Table } from './draw/report.js';
export { tableToText } from './draw/text-table.js';
export { resultSections, resultsTable } from './results/result-sections.js';
export { type Stored, storedSections } from './results/stored-results.js';
export { describeValue, sweepTable } from './results/sweep-table.js';
export { checkReport, writeFiles } from './write/write-report.js';
