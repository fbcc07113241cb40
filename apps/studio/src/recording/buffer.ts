/** The readers of recordings use Node's `Buffer`, some as they load. The slash names the package, and not Node's module. */
import { Buffer } from 'buffer/';

Object.assign(globalThis, { Buffer });
