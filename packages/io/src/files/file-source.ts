/**
 * A file's bytes as bits, most significant first. Random bits fill up the last symbol, since a run of equal points
 * would be one huge peak; `file-sink` and `ber-sink` leave them out.
 *
 *     fileSource({ link: 'paper', path: 'photo.jpg' }).pipe(mapper(), …)
 */
import { statSync } from 'node:fs';
import { symbolsPerChunk } from '@ncflow/core/internal';
import { defineBlock } from '@ncflow/core/kit';
import { fillBits } from '@ncflow/dsp';
import { claimFile, pathSchema } from './claim-file.js';
import { readPieces } from './read-pieces.js';

export const fileSource = defineBlock({
  type: 'file-source',
  description: "A file's bytes as bits, most significant bit first.",
  output: 'bits',
  provides: ['bits'],
  params: { path: pathSchema.meta({ description: 'The file to send' }) },
  create(params, context) {
    const { link, random } = context;
    const path = claimFile(params.path, 'read', context);
    const stats = statSync(path);
    // A multiple of eight symbols is a whole number of bytes on any link.
    const bytesPerChunk = Math.ceil(symbolsPerChunk(link) / 8) * link.bitsPerSymbol;
    return {
      symbolCount: stats.isFile() ? Math.ceil((8 * stats.size) / link.bitsPerSymbol) : undefined,
      async *batches() {
        for await (const bytes of readPieces(path, () => bytesPerChunk)) {
          const length = 8 * bytes.length;
          const symbolCount = Math.ceil(length / link.bitsPerSymbol);
          const bits = new Uint8Array(symbolCount * link.bitsPerSymbol);
          for (let i = 0; i < length; i++) bits[i] = (bytes[i >> 3] >> (7 - (i & 7))) & 1;
          fillBits(random, bits.subarray(length));
          yield { data: bits, symbolCount, tags: { bits, paddingBits: bits.length - length } };
        }
      },
    };
  },
});
