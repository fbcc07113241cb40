/** What the other packages of ncflow share. None of it is promised to users. */

export { printWarning } from '@ncflow/validation';
export type { Figure } from './block/chart.js';
export {
  type Definition,
  inputPorts,
  isBlock,
  isSink,
  isSource,
  type Params,
  type Parts,
  type ProcessorDefinition,
  placeOf,
  type SinkDefinition,
  type SourceDefinition,
  type Step,
  schemeOf,
} from './block/definition.js';
export { complexTaps, firKernel, fixedKernel, MAX_TAPS, tapsSchema } from './block/fixed-filter.js';
export { frequencyAxis } from './block/frequency-axis.js';
export { chargeParams, type NoiseLevel, noiseOnSubcarriers, ratioDbSchema } from './block/noise-level.js';
export { toOperator } from './block/operator.js';
export type { EndingOf } from './block/pipe-types.js';
export { checkInput } from './block/ports.js';
export { describeStranger, readPipe, stepOf } from './block/read-pipe.js';
export { named } from './block/recipe.js';
export type { Clipping, CrossFade, Echoes, FftWindow, Filter, Role } from './block/role.js';
export { roomFor } from './block/room-for.js';
export type { Verdict } from './block/verdict.js';
export { createKernel, openContext, sourceStream, type Wiring, warnOf } from './runtime/context.js';
export { nextTask } from './runtime/pacer.js';
export { createRun, type FileUse, type Run, type RunOptions, seedSchema } from './runtime/run.js';
export { madeBy, type SinkOutcome, sinkOf, sinkResult } from './runtime/sink.js';
export { symbolsPerChunk } from './runtime/source.js';
export { type Surround, type WiredBlock, wire } from './runtime/wire.js';
export { dataLength, KINDS, sliceSymbols } from './stream/chunk.js';
export { originOf } from './stream/origin.js';
export { outputStream } from './stream/output-stream.js';
export { rechunk } from './stream/rechunk.js';
export { SampleQueue } from './stream/sample-queue.js';
export { VERSION } from './version.js';
