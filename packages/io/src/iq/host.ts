/** What reading a recording needs of the place where it runs: Node with its disk, or a browser with dropped files. */
import type { BlockContext } from '@ncflow/core';
import type { Bytes } from './bytes.js';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  unpack(): Buffer;
}

/** Each throws on damaged data, and past its limit with the code ERR_BUFFER_TOO_LARGE. */
export interface Unpackers {
  gunzip(packed: Buffer, limit: number): Buffer;
  inflate(packed: Buffer, limit: number): Buffer;
  unxz?(packed: Buffer, limit: number): Buffer;
  unzip?(packed: Buffer): ZipEntry[];
}

export interface Host extends Unpackers {
  /** The full path of what the user named. */
  resolve(directory: string, given: string): string;
  /** The path of another file in the same folder. */
  beside(path: string, name: string): string;
  isFile(path: string): boolean;
  /** Refuses a path that cannot be read. */
  bytesAt(path: string): Bytes;
  crc32(bytes: Uint8Array): number;
  sha512(): { update(bytes: Uint8Array): unknown; digest(): Uint8Array };
  /** Keeps the run from overwriting a file that it reads. */
  claim?(path: string, context: BlockContext): void;
  /** Whether a pipe's first bytes have been waited for. */
  wasPeeked?(path: string): boolean;
  /** For when a pipe's bytes have been taken, or are no longer wanted. */
  forgetPipe?(path: string): void;
}

export const fileNameOf = (path: string): string => path.replace(/^.*[/\\]/s, '');
