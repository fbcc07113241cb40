export * from './blocks.js';
export { readFlowgraph } from './files/read-flowgraph.js';
