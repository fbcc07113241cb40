/** What each file in `formats/` gives: a way to know the format by its content, and to find its samples. */
import { refuse } from '@ncflow/validation';
import type { ByteRange } from '../pieces.js';
import type { ByteStream, Bytes } from './bytes.js';
import type { Host } from './host.js';
import type { Metadata } from './sigmf-metadata.js';

/** What a header or a name says of the samples. */
export interface Stated {
  readonly datatype?: string;
  readonly sampleRateHz?: number;
  readonly centerHz?: number;
  readonly channels?: number;
}

/** Interleaved samples in a range of `bytes`. A format that stores them otherwise converts them as they stream. */
export interface Contents extends ByteRange {
  readonly bytes: ByteStream;
  readonly header?: Stated;
  readonly metadata?: Metadata;
  /** What the user should know of how it was read. */
  readonly notes?: readonly string[];
}

export interface Format {
  /** `head` is the first `HEAD_BYTES`, or all of a shorter file. */
  matches(head: Buffer, host: Host): boolean;
  open(bytes: Bytes, host: Host): Contents;
}

export const HEAD_BYTES = 512;

export const hasMagic = (head: Buffer, magic: string, at = 0): boolean =>
  head.toString('latin1', at, at + magic.length) === magic;

export function refuseFile({ path }: { readonly path: string }, fault: string): never {
  refuse(`"${path}" ${fault}.`, 'path');
}

/** Exactly that many bytes of a header. */
export function readHeader(bytes: Bytes, start: number, length: number): Buffer {
  const part = bytes.read(start, length);
  return part.length === length ? part : refuseFile(bytes, 'is cut short or damaged. Copy it again');
}

export const cutShortNote = ({ path }: ByteStream, missing: number): string =>
  `"${path}" is ${missing} bytes shorter than its header says, so it was cut short. It is read to its end.`;
