/**
 * Bits as a file's bytes, most significant first. The file appears only when the run has succeeded.
 *
 *     points.pipe(demapper(), fileSink({ path: 'received.jpg' }))
 */
import { defineBlock } from '@ncflow/core/kit';
import { AtomicFile } from './atomic-file.js';
import { claimFile, pathSchema } from './claim-file.js';

export const fileSink = defineBlock({
  type: 'file-sink',
  description: 'Writes bits to a file as bytes, without the padding that file-source added.',
  input: 'bits',
  params: { path: pathSchema.meta({ description: 'The file to write' }) },
  create({ path }, context) {
    const file = new AtomicFile(claimFile(path, 'write', context));
    let bitCount = 0;
    let byte = 0;
    return {
      process({ data, tags }) {
        const length = data.length - (tags.paddingBits ?? 0);
        const bytes = new Uint8Array(((bitCount % 8) + length) >> 3);
        for (let i = 0, at = 0; i < length; i++) {
          byte = ((byte << 1) | data[i]) & 0xff;
          if (++bitCount % 8 === 0) bytes[at++] = byte;
        }
        return file.write(bytes);
      },
      async flush() {
        const missing = (8 - (bitCount % 8)) % 8;
        if (missing > 0) {
          context.warn(`the bits do not fill the last byte, so ${missing} zero bits were added.`);
          await file.write(Uint8Array.of(byte << missing));
        }
        return { path, bytes: Math.ceil(bitCount / 8) };
      },
      commit: () => file.commit(),
      discard: () => file.discard(),
    };
  },
});
