/** A recording's bytes, wherever they lie: in a file, in a pipe or in memory. */
import { refuse } from '@ncflow/validation';
import type { ByteRange } from '../pieces.js';

export interface ByteStream {
  readonly path: string;
  /** Infinity for a pipe. */
  readonly size: number;
  stream(range: ByteRange): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface Bytes extends ByteStream {
  /** A part that fits in memory, or as much of it as there is. */
  read(start: number, length: number): Buffer;
}

/** The most that is held in memory, for a format that cannot be read in place. */
export const MAX_HELD_BYTES = 2 ** 27;

export function refuseLarge(path: string, remedy: string): never {
  refuse(`"${path}" would take over the limit of ${MAX_HELD_BYTES >> 20} MiB in memory. ${remedy}.`, 'path');
}

/** A range of bytes that can only be read from their start. */
export async function* within(parts: AsyncIterable<Uint8Array>, { start, end }: ByteRange): AsyncGenerator<Uint8Array> {
  let at = 0;
  for await (const part of parts) {
    if (at + part.length > start) yield part.subarray(Math.max(0, start - at), end - at);
    at += part.length;
    if (at >= end) return;
  }
}

export const heldBytes = (path: string, held: Buffer): Bytes => ({
  path,
  size: held.length,
  read: (start, length) => held.subarray(start, start + length),
  stream: ({ start, end }) => [held.subarray(start, end)],
});

/** All of the bytes at once. */
export function readWhole({ path, size, read }: Bytes, remedy: string): Buffer {
  if (Number.isFinite(size) && size > MAX_HELD_BYTES) refuseLarge(path, remedy);
  return read(0, Math.min(size, MAX_HELD_BYTES));
}

/** The same bytes, with a known size. */
export const seekable = (bytes: Bytes): Bytes =>
  Number.isFinite(bytes.size) ? bytes : heldBytes(bytes.path, readWhole(bytes, 'Save it to a file'));
