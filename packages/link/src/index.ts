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
export { Link } from './link.js';
export { createPilotGrid, pilotValues, withoutPilots } from './pilot-grid.js';
export { bandsOf } from './pilots.js';
export { linkPresets, presetName } from './presets.js';
export { type LinkSpec, linkSchema, type Modulation } from './spec.js';
export { keptCpWarning } from './warnings.js';
