import { addBuiltInBlocks } from '@ncflow/flowgraph/internal';
import * as blocks from './blocks.js';

addBuiltInBlocks(Object.values(blocks));

export * from './blocks.js';
export { readFlowgraph } from './files/read-flowgraph.js';
