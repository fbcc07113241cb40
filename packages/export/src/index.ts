export { exportMatrices, hasMatrices } from './export-matrices.js';
export { type ExportOptions, exportTransmitter } from './export-transmitter.js';
export { findTransmitter } from './find-transmitter.js';
