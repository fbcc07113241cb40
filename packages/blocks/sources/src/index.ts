export { bitSource } from './bit-source.js';
