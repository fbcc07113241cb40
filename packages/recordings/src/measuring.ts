/** The part that runs in a browser too. */
export { type MeasureRequest, measureOn } from './measure.js';
export { measurementAnswer } from './report.js';
