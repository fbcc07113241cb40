/** The registry imports these as `#node-blocks`, so they must not import `flowgraph`. */
export { fileSink } from './files/file-sink.js';
export { fileSource } from './files/file-source.js';
export { iqSink } from './iq/iq-sink.js';
export { iqSource } from './iq/node/host.js';
