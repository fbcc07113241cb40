export { type AclrResult, aclrSink } from './aclr-sink.js';
export { type BerResult, berSink } from './ber-sink.js';
export type { ConformanceResult } from './conformance/result.js';
export { conformanceSink } from './conformance-sink.js';
export { type EvmResult, evmSink } from './evm-sink.js';
export { type ExpectedBerResult, expectedBerSink } from './expected-ber-sink.js';
export { type PaprResult, paprSink } from './papr-sink.js';
export { type PsdResult, psdSink } from './psd-sink.js';
export { type ScopeResult, scopeSink } from './scope-sink.js';
