export { ofdmReceiver } from './ofdm-receiver.js';
export { ofdmTransmitter } from './ofdm-transmitter.js';
