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
