/** What the other packages of ncflow share. None of it is promised to users. */

export type { Figure } from './chart.js';
export { dataLength, sliceSymbols, withTags } from './chunk.js';
export { createKernel, openContext, outputStream, sourceStream, type Wiring, warnOf } from './context.js';
export { isBlock } from './define-block.js';
export type { Transition } from './definition.js';
export {
  type Definition,
  inputPorts,
  isSink,
  isSource,
  type Kernel,
  type Params,
  type ProcessorDefinition,
  type SinkDefinition,
  type SourceDefinition,
} from './definition.js';
export {
  type DelayProfile,
  delaySpreadSchema,
  profileSchema,
  resolveProfile,
  sampleProfile,
  type Taps,
} from './delay-profile.js';
export { alternatives, choices, describeType, type JsonSchema, jsonSchemaOf } from './describe-schema.js';
export { describeProblem, locate, messageOf, RunError, refuse } from './errors.js';
export { frequencyAxis } from './frequency-axis.js';
export { readLink } from './link.js';
export { adjacentBandwidthHz, adjacentGapHz, measuredBand, usedBand } from './link-bands.js';
export { linkPresets, presetName } from './link-presets.js';
export { linkSchema } from './link-spec.js';
export { keptCpWarning } from './link-warnings.js';
export { findSpelling, quote, suggest } from './names.js';
export { toOperator } from './operator.js';
export { nextTask } from './pacer.js';
export { parseParams } from './params.js';
export { createPilotGrid, pilotValues, withoutPilots } from './pilot-grid.js';
export { bandsOf } from './pilots.js';
export { checkInput } from './ports.js';
export { diagnosed, diagnosisOf, type ProblemKind } from './problem-kinds.js';
export { runProcessor } from './processor.js';
export { readNumber } from './read-number.js';
export { type Recipe, recipeOf } from './recipe.js';
export { createRun, type FileUse, printWarning, type Run, type RunOptions, seedSchema } from './run.js';
export { madeBy, runSink, type SinkOutcome, sinkOf, sinkResult } from './sink.js';
export { runSource, symbolsPerChunk } from './source.js';
export { symbolsOf } from './symbols-of.js';
export { writeFailure } from './write-failure.js';
