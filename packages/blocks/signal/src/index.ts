export { add } from './add.js';
export { delay } from './delay.js';
export { firFilter } from './fir-filter.js';
export { gain } from './gain.js';
export { head } from './head.js';
export { noiseSource } from './noise-source.js';
export { resample } from './resample.js';
export { toneSource } from './tone-source.js';
