/** A recording's bytes, wherever they lie: in a file, in a pipe or in memory. */
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { refuse } from '@ncflow/validation';
import { type ByteRange, READ_BYTES, readRange } from '../files/read-pieces.js';
import { STANDARD_INPUT } from '../files/standard-streams.js';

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

export const fileBytes = (path: string, size: number): Bytes => ({
  path,
  size,
  read: (start, length) =>
    start < size ? readRange(path, { start, end: Math.min(size, start + length) }) : Buffer.alloc(0),
  stream: ({ start, end }) => createReadStream(path, { highWaterMark: READ_BYTES, start, end: end - 1 }),
});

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

interface Pipe {
  readonly descriptor: number;
  head: Buffer;
  hasEnded: boolean;
}

/** What was read of each pipe to learn its format. A pipe gives it only once, so it waits here for the run. */
const pipes = new Map<string, Pipe>();

export const wasPeeked = (path: string): boolean => pipes.has(path);

function readWaiting(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, into);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function peek(path: string, length: number): Buffer {
  const pipe = pipes.get(path) ?? {
    descriptor: path === STANDARD_INPUT ? 0 : openSync(path, 'r'),
    head: Buffer.alloc(0),
    hasEnded: path === STANDARD_INPUT && isatty(0),
  };
  pipes.set(path, pipe);
  const [parts, piece] = [[pipe.head], Buffer.alloc(2 ** 16)];
  for (let held = pipe.head.length; held < length && !pipe.hasEnded; ) {
    const count = readWaiting(pipe.descriptor, piece);
    parts.push(Buffer.from(piece.subarray(0, count)));
    held += count;
    pipe.hasEnded = count === 0;
    if (held >= MAX_HELD_BYTES) refuseLarge(path, 'Save it to a file');
  }
  if (parts.length > 1) pipe.head = Buffer.concat(parts);
  return pipe.head;
}

/** For when a pipe's bytes have been taken, or are no longer wanted. */
export function forgetPipe(path: string): void {
  const descriptor = pipes.get(path)?.descriptor;
  pipes.delete(path);
  if (descriptor) closeSync(descriptor);
}

async function* drain(path: string): AsyncGenerator<Uint8Array> {
  const pipe = pipes.get(path);
  if (pipe) yield pipe.head;
  if (pipe?.hasEnded) return;
  pipes.delete(path);
  yield* path === STANDARD_INPUT
    ? process.stdin
    : createReadStream(path, { fd: pipe?.descriptor, highWaterMark: READ_BYTES });
}

export const pipeBytes = (path: string): Bytes => ({
  path,
  size: Number.POSITIVE_INFINITY,
  read: (start, length) => peek(path, start + length).subarray(start, start + length),
  stream: (range) => within(drain(path), range),
});
