/** The part that runs in a browser. The chart libraries are large, so they load with the first figure. */
import type { Chart } from '@ncflow/core';

export { chartToCsv } from './draw/csv.js';
export { formatNumber } from './draw/format.js';
export { type Pen, pensOf } from './draw/pens.js';
export { references, seriesIn } from './results/arrange.js';
export { formatFigure, type NamedFigure, type SinkSummary, summarize } from './results/figures.js';
export { PLAIN, schemeBefore, sinkNames } from './results/scheme-names.js';

export const renderSvg = async (chart: Chart): Promise<string> =>
  (await import('./draw/svg/chart.js')).chartToSvg(chart);
