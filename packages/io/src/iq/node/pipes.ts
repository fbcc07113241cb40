/** The bytes of a pipe, whose first can be looked at before the run takes them. */
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { STANDARD_INPUT } from '../../files/standard-streams.js';
import { READ_BYTES } from '../../pieces.js';
import { type Bytes, MAX_HELD_BYTES, refuseLarge, within } from '../bytes.js';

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
