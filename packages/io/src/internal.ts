export { AtomicFile, checkWritable } from './files/atomic-file.js';
export { checkReadable } from './files/claim-file.js';
export { readResults, type StoredResults } from './files/read-results.js';
export { isSameFile } from './files/same-file.js';
export { isStandardOutputTaken, STANDARD_OUTPUT } from './files/standard-streams.js';
export { datatypeOfExtension } from './iq/datatype.js';
export { type NpyArray, toNpy } from './iq/formats/npy.js';
export { describeRecording, nodeHost } from './iq/node/host.js';
export { type LoadedFlowgraph, loadFlowgraph, withPlugins } from './plugins/load-flowgraph.js';
export {
  adoptPinnedCode,
  checkRequiredCode,
  failAsEdited,
  findImported,
  type PinnedCode,
  pinCode,
  pinnedCode,
} from './plugins/pinned-code.js';
export { blocksIn, importUserModule, loadPlugins } from './plugins/user-code.js';
export { readMaskFile } from './text/read-mask.js';
