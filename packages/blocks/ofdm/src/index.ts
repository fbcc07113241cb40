export { blindEqualizer } from './blind-equalizer.js';
export { bypass } from './bypass.js';
export { channelEstimator } from './channel-estimator.js';
export { cpInsert } from './cp-insert.js';
export { equalizer } from './equalizer.js';
export { fftDemod } from './fft-demod.js';
export { ifft } from './ifft.js';
export { synchronizer } from './synchronizer.js';
