export { demapper } from './demapper.js';
export { mapper } from './mapper.js';
