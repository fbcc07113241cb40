export { demapper } from './demapper.js';
export { mapper } from './mapper.js';
export { softDemapper } from './soft-demapper.js';
