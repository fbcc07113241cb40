export { claimsTable, type JudgedClaim } from './claim.js';
export { type Complexity, complexityTable, measureComplexity } from './complexity.js';
export { reproduce } from './reproduce.js';
export { timeBlocks } from './time-blocks.js';
