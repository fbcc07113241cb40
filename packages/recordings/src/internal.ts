export type { Measurement } from './measure.js';
export { filesOf, measure } from './on-disk.js';
export type { RecordingSpec } from './recording.js';
export { measurementAnswer, measurementTable, smoothingAnswer, smoothingSections, smoothingTable } from './report.js';
export type { Smoothing } from './smooth.js';
export { smoothRecording } from './smooth.js';
