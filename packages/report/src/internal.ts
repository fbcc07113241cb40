export { formatNumber, tableToText } from '@ncflow/plot/internal';
export { resultSections, resultsTable } from './result-sections.js';
export { type Stored, storedSections } from './stored-results.js';
export { describeValue, sweepTable } from './sweep-table.js';
export { checkReport, writeFiles } from './write-report.js';
