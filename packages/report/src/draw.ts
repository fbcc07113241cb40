export { chartToCsv, tableToCsv } from './draw/csv.js';
export { formatNumber } from './draw/format.js';
export { reportToHtml } from './draw/html.js';
export type { Report, Section, Table } from './draw/report.js';
export { chartToSvg } from './draw/svg/chart.js';
export { tableToText } from './draw/text-table.js';
