export { crossFadeKernel } from './cross-fade.js';
export { JumpMeter, joinOf } from './join.js';
export { tonesKernel } from './tones.js';
