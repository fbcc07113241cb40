export { adjacentBandwidthHz, adjacentGapHz, measuredBand, usedBand } from './bands.js';
export {
  type DelayProfile,
  delaySpreadSchema,
  profileSchema,
  resolveProfile,
  sampleProfile,
  type Taps,
} from './delay-profile.js';
export { createLink, Link, readLink } from './link.js';
export { createPilotGrid, pilotValues, withoutPilots } from './pilot-grid.js';
export { bandsOf } from './pilots.js';
export { linkPresets, presetName } from './presets.js';
export { type LinkSpec, linkSchema, type Modulation } from './spec.js';
export { keptCpWarning } from './warnings.js';
