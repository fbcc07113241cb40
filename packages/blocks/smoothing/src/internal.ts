export { joinOf } from './join.js';
