/** Finds the samples that a path stands for, and what their file says of them. */
import { dirname, join, resolve } from 'node:path';
import { messageOf, refuse } from '@ncflow/validation';
import { checkReadable } from '../files/claim-file.js';
import { statIfPresent } from '../files/same-file.js';
import { isStandard, STANDARD_INPUT } from '../files/standard-streams.js';
import { type Bytes, fileBytes, pipeBytes, wasPeeked } from './bytes.js';
import { type Contents, type Format, HEAD_BYTES, refuseFile } from './format.js';
import { tar } from './formats/archive.js';
import { gzip, xz, zip } from './formats/compressed.js';
import { foreignFormats } from './formats/foreign.js';
import { mat } from './formats/mat.js';
import { npy } from './formats/npy.js';
import { ARCHIVE, DATA, META, namedDataset, PAIR, readMetadata } from './formats/sigmf.js';
import { text } from './formats/text.js';
import { wav } from './formats/wav.js';

export interface Dataset extends Contents {
  readonly path: string;
  readonly files: readonly string[];
  /** A pipe whose first bytes have not been waited for. It is taken for raw samples until they are. */
  readonly isUnseen?: boolean;
}

export const COMPRESSED = /\.(t?gz|xz|bz2|zst|zip|7z)$/i;

const whole = (bytes: Bytes): Contents => ({ bytes, start: 0, end: bytes.size });

function openAs(formats: readonly Format[], bytes: Bytes): Contents | undefined {
  const head = bytes.read(0, HEAD_BYTES);
  return formats.find((format) => format.matches(head))?.open(bytes);
}

const PLAIN_FORMATS = [wav, npy, ...foreignFormats, mat, tar, text];
const PACKERS = [gzip, xz];

function openUnpacked(bytes: Bytes): Contents {
  const packedAgain = (): never => refuseFile(bytes, 'is compressed twice. Unpack it first');
  return openAs([...PLAIN_FORMATS, zip, ...PACKERS.map((packer) => packer(packedAgain))], bytes) ?? whole(bytes);
}

const FORMATS = [zip, ...PACKERS.map((packer) => packer(openUnpacked)), ...PLAIN_FORMATS];

function bytesAt(path: string): Bytes {
  if (path === STANDARD_INPUT) return pipeBytes(path);
  try {
    const stats = checkReadable(path);
    return stats.isFile() ? fileBytes(path, stats.size) : pipeBytes(path);
  } catch (error) {
    refuse(messageOf(error), 'path');
  }
}

function openPair(metaPath: string): Dataset {
  const meta = bytesAt(metaPath);
  const metadata = readMetadata(meta, whole(meta), metaPath);
  const name = namedDataset(metadata);
  const path = name ? join(dirname(metaPath), name) : metaPath.replace(PAIR, DATA);
  return { ...whole(bytesAt(path)), path, metadata, files: [metaPath, path] };
}

function openFile(path: string, waitsForPipe: boolean): Dataset {
  const bytes = bytesAt(path);
  const place = { path, files: [path] };
  if (!Number.isFinite(bytes.size) && !waitsForPipe && !wasPeeked(path)) {
    return { ...whole(bytes), ...place, isUnseen: true };
  }
  const contents = openAs(FORMATS, bytes);
  if (contents) return { ...contents, ...place };
  if (COMPRESSED.test(path)) {
    refuseFile(bytes, 'is compressed. Unpack it first, or for raw samples pipe them in and give "-"');
  }
  // The oldest kind of tar has no magic.
  return { ...(/\.(sigmf|tar)$/i.test(path) ? tar.open(bytes) : whole(bytes)), ...place };
}

/** Takes `-`, a file of any format, either file of a SigMF pair, or the stem of a pair or an archive. */
export function openDataset(given: string, directory: string, waitsForPipe: boolean): Dataset {
  if (isStandard(given, STANDARD_INPUT)) return openFile(STANDARD_INPUT, waitsForPipe);
  const stem = resolve(directory, given);
  const isFile = (path: string): boolean => statIfPresent(path)?.isDirectory() === false;
  const path = [stem, stem + META, stem + ARCHIVE].find(isFile) ?? stem;
  if (path.toLowerCase().endsWith(META)) return openPair(path);
  const metaPath = path.replace(PAIR, META);
  if (metaPath !== path && isFile(metaPath)) return openPair(metaPath);
  return openFile(path, waitsForPipe);
}
