/** Recordings in Node: in files, in pipes and on standard input. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { messageOf, refuse } from '@ncflow/validation';
import { checkReadable, claimFile } from '../../files/claim-file.js';
import { readRange } from '../../files/read-pieces.js';
import { statIfPresent } from '../../files/same-file.js';
import { claimStandard, isStandard, STANDARD_INPUT } from '../../files/standard-streams.js';
import { READ_BYTES } from '../../pieces.js';
import type { Bytes } from '../bytes.js';
import type { Host } from '../host.js';
import { iqSourceOn } from '../iq-source.js';
import { describeOn, type RecordingDescription, type RecordingOptions } from '../recording.js';
import { forgetPipe, pipeBytes, wasPeeked } from './pipes.js';
import { unpackers } from './unpackers.js';

const fileBytes = (path: string, size: number): Bytes => ({
  path,
  size,
  read: (start, length) =>
    start < size ? readRange(path, { start, end: Math.min(size, start + length) }) : Buffer.alloc(0),
  stream: ({ start, end }) => createReadStream(path, { highWaterMark: READ_BYTES, start, end: end - 1 }),
});

function bytesAt(path: string): Bytes {
  if (path === STANDARD_INPUT) return pipeBytes(path);
  try {
    const stats = checkReadable(path);
    return stats.isFile() ? fileBytes(path, stats.size) : pipeBytes(path);
  } catch (error) {
    refuse(messageOf(error), 'path');
  }
}

export const nodeHost: Host = {
  ...unpackers,
  resolve: (directory, given) => (isStandard(given, STANDARD_INPUT) ? STANDARD_INPUT : resolve(directory, given)),
  beside: (path, name) => join(dirname(path), name),
  isFile: (path) => statIfPresent(path)?.isDirectory() === false,
  bytesAt,
  crc32,
  sha512: () => createHash('sha512'),
  claim: (path, context) => (path === STANDARD_INPUT ? claimStandard(path, context) : claimFile(path, 'read', context)),
  wasPeeked,
  forgetPipe,
};

export const iqSource = iqSourceOn(nodeHost);

export const describeRecording = (path: string, options?: RecordingOptions): RecordingDescription =>
  describeOn(nodeHost, path, options);
