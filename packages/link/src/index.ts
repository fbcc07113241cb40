export { adjacentBandwidthHz, adjacentGapHz, measuredBand, usedBand } from './bands.js';
export { createLink, readLink } from './create-link.js';
export {
  type DelayProfile,
  delaySpreadSchema,
  profileSchema,
  resolveProfile,
  sampleProfile,
  type Taps,
} from './delay-profile.js';
export type { Modulation } from './fields.js';
export { Link } from './link.js';
export { createPilotGrid, pilotValues, withoutPilots } from './pilot-grid.js';
export { bandsOf } from './pilots.js';
export { linkPresets, presetName } from './presets.js';
export { type LinkSpec, linkSchema } from './spec.js';
export type { Standard } from './standards/format.js';
export {
  checkPower,
  type LimitOverrides,
  type Limits,
  limitsOf,
  type MaskSegment,
  type Neighbour,
} from './standards/limits.js';
export { checkStandard, isStandardFile, powerField, standardField, standards } from './standards/names.js';
export { keptCpWarning } from './warnings.js';
