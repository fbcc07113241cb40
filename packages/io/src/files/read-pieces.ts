import { closeSync, createReadStream, openSync, readSync } from 'node:fs';

/** From `start` up to, but without, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export const READ_BYTES = 2 ** 18;

/** The same numbers in new arrays, each made by `nextPiece`. Only the last may be shorter than it was made. */
export async function* regroup<Piece extends Uint8Array | Float64Array>(
  parts: AsyncIterable<Piece> | Iterable<Piece>,
  nextPiece: () => Piece,
): AsyncGenerator<Piece> {
  let piece = nextPiece();
  let filled = 0;
  for await (const part of parts) {
    for (let at = 0; at < part.length; ) {
      const taken = part.subarray(at, at + piece.length - filled);
      piece.set(taken, filled);
      at += taken.length;
      filled += taken.length;
      if (filled < piece.length) break;
      yield piece;
      piece = nextPiece();
      filled = 0;
    }
  }
  if (filled > 0) yield piece.subarray(0, filled) as Piece;
}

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
