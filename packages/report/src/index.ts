export type { Report, Section, Table } from './draw/report.js';
export { sweepSections } from './results/sweep-charts.js';
export { writeReport } from './write/write-report.js';
