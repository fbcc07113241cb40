export { awgn } from './awgn.js';
export { evaChannel } from './eva-channel.js';
export { frequencyOffset } from './frequency-offset.js';
export { quantizer } from './quantizer.js';
export { rappAmplifier } from './rapp-amplifier.js';
export { tdlChannel } from './tdl-channel.js';
