export { JumpMeter, joinOf } from './join.js';
