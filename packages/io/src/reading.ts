/** The part that runs in a browser too, where it needs a global `Buffer`: reading a recording from a `Host`. */
export type { Bytes } from './iq/bytes.js';
export type { Host } from './iq/host.js';
export { iqSourceOn } from './iq/iq-source.js';
export { describeOn, type RecordingDescription } from './iq/recording.js';
export { READ_BYTES } from './pieces.js';
