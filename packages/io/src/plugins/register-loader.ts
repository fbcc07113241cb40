import { register } from 'node:module';
import { MessageChannel } from 'node:worker_threads';
import type { PinnedCode } from './pinned-code.js';

const { port1, port2 } = new MessageChannel();

register('./loader.js', import.meta.url, { data: port2, transferList: [port2] });

/** From now on, the hooks load these files from these bytes. */
export const loadFrom = (code: PinnedCode): void => port1.postMessage(code);
