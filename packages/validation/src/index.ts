export { alternatives, choices, describeType, type JsonSchema, jsonSchemaOf } from './describe-schema.js';
export {
  describeProblem,
  InputError,
  inBlock,
  locate,
  messageOf,
  type Problem,
  printWarning,
  RunError,
  refuse,
} from './errors.js';
export { findSpelling, quote, suggest } from './names.js';
export { parseParams } from './params.js';
export { diagnosed, diagnosisOf, type ProblemKind } from './problem-kinds.js';
export { readNumber } from './read-number.js';
export { type Suggestion, suggesting, suggestionOf } from './suggestion.js';
export { writeFailure } from './write-failure.js';
