export { sentCode } from './code.js';
