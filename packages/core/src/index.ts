export type { LinkSpec, Modulation } from '@ncflow/link';
export { createLink, type Link } from '@ncflow/link';
export { InputError, type Problem } from '@ncflow/validation';
export { z } from 'zod';
export type { Axis, Chart, Series } from './block/chart.js';
export {
  defineBlock,
  type ProcessorBlock,
  type SameKindBlock,
  type SinkBlock,
  type SourceBlock,
} from './block/define-block.js';
export type { Block, BlockContext, Kernel, Transition } from './block/definition.js';
export { fanOut } from './block/fan-out.js';
export type { Pipe } from './block/pipe-types.js';
export type { Precoder } from './block/role.js';
export { chartsOf } from './runtime/sink.js';
export { type Batch, type Chunk, type Kind, type Stream, type Tags, withTags } from './stream/chunk.js';
export { symbolsOf } from './stream/symbols-of.js';
