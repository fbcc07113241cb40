import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { type ByteRange, READ_BYTES, regroup } from '../pieces.js';

/** A file in pieces of the sizes that `nextSize` asks for. Only the last may be shorter. */
export const readPieces = (path: string, nextSize: () => number): AsyncGenerator<Uint8Array> =>
  regroup<Uint8Array>(createReadStream(path, { highWaterMark: READ_BYTES }), () => new Uint8Array(nextSize()));

/** A small part of a file, or as much of it as there is. */
export function readRange(path: string, { start, end }: ByteRange): Buffer {
  const bytes = Buffer.alloc(end - start);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  } finally {
    closeSync(descriptor);
  }
}
