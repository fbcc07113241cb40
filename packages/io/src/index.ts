export * from './blocks.js';
export { readFlowgraph } from './files/read-flowgraph.js';
export { readStandard } from './files/read-standard.js';
