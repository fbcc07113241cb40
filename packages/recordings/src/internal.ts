export { measure } from './measure.js';
export { filesOf, type RecordingSpec } from './recording.js';
export { measurementTable, smoothingSections, smoothingTable } from './report.js';
export type { Smoothing } from './smooth.js';
export { smoothRecording } from './smooth.js';
