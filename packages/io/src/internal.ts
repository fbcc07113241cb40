import './index.js';

export { AtomicFile, checkWritable } from './atomic-file.js';
export { checkReadable } from './claim-file.js';
export { datatypeOfExtension } from './iq/datatype.js';
export { describeRecording, type RecordingDescription } from './iq/recording.js';
export { type LoadedFlowgraph, loadFlowgraph, withPlugins } from './load-flowgraph.js';
export { type ComplexArray, toNpy } from './npy.js';
export {
  adoptPinnedCode,
  checkRequiredCode,
  failAsEdited,
  type PinnedCode,
  pinCode,
  pinnedCode,
} from './pinned-code.js';
export { readResults, type StoredResults } from './read-results.js';
export { isSameFile } from './same-file.js';
export { isStandardOutputTaken, STANDARD_OUTPUT } from './standard-streams.js';
export { readMaskFile } from './text/read-mask.js';
export { blocksIn, importUserModule, loadPlugins } from './user-code.js';
