export type { Code } from './code.js';
export { decoderKernel } from './decoder-kernel.js';
export { encoderKernel } from './encoder-kernel.js';
export { ldpcDecoder } from './ldpc-decoder.js';
export { ldpcEncoder } from './ldpc-encoder.js';
