export { createTaper } from './taper.js';
