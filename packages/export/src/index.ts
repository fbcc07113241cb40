export { exportMatrices, hasMatrices } from './export-matrices.js';
