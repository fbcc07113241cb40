/** Finds the bytes and the metadata that a path stands for. */
import { dirname, join, resolve } from 'node:path';
import { messageOf, quote, refuse } from '@ncflow/validation';
import { checkReadable } from '../files/claim-file.js';
import { type ByteRange, readRange } from '../files/read-pieces.js';
import { statIfPresent } from '../files/same-file.js';
import { isStandard, STANDARD_INPUT } from '../files/standard-streams.js';
import { type Metadata, parseMetadata } from './sigmf-metadata.js';
import { listMembers } from './tar.js';

/** The part of a file that holds a recording's data. A pipe's `end` is Infinity. */
export interface Dataset extends ByteRange {
  readonly path: string;
  readonly metadata?: Metadata;
  readonly files: readonly string[];
}

export const [META, DATA, ARCHIVE] = ['.sigmf-meta', '.sigmf-data', '.sigmf'];
export const PAIR = /\.sigmf-(meta|data)$/i;
export const COMPRESSED = /\.(t?gz|xz|bz2|zst|zip|7z)$/i;
/** Formats whose header would pass for samples. */
export const CONTAINER = /\.(wav|npy|mat)$/i;
const MAX_METADATA_BYTES = 2 ** 24;

function wholeFile(path: string): Dataset {
  try {
    const stats = checkReadable(path);
    return { path, start: 0, end: stats.isFile() ? stats.size : Number.POSITIVE_INFINITY, files: [path] };
  } catch (error) {
    refuse(messageOf(error), 'path');
  }
}

function readMetadata(path: string, range: ByteRange, label: string): Metadata {
  if (range.end - range.start > MAX_METADATA_BYTES) {
    refuse(`"${label}" is over the limit of ${MAX_METADATA_BYTES >> 20} MB. Remove its annotations.`, 'path');
  }
  return parseMetadata(readRange(path, range), label);
}

/** The name of the data file, if it is not the usual one. SigMF keeps it in the metadata's folder. */
function namedDataset({ global }: Metadata): string | undefined {
  const name = global['core:dataset'];
  if (name && /[/\\]/.test(name)) {
    refuse(`core:dataset is ${quote(name)}. Put that file beside the metadata, and give only its name.`, 'path');
  }
  return name || undefined;
}

function openPair(metaPath: string): Dataset {
  const metadata = readMetadata(metaPath, wholeFile(metaPath), metaPath);
  const name = namedDataset(metadata);
  const data = wholeFile(name ? join(dirname(metaPath), name) : metaPath.replace(PAIR, DATA));
  return { ...data, metadata, files: [metaPath, data.path] };
}

function openArchive(path: string): Dataset {
  const { files } = wholeFile(path);
  // macOS adds a "._" twin of each file, and a member that is appended again replaces the first.
  const listed = listMembers(path).filter(({ name }) => !/(^|\/)\._/.test(name));
  const members = new Map(listed.map((member) => [member.name, member]));
  const metas = [...members.values()].filter(({ name }) => name.endsWith(META));
  if (metas.length !== 1) {
    const remedy = metas.length > 0 ? `Unpack it with tar -xf, and give one ${META} file` : 'Give a SigMF archive';
    refuse(`"${path}" holds ${metas.length} recordings. ${remedy}.`, 'path');
  }
  const [meta] = metas;
  const metadata = readMetadata(path, meta, `${path}/${meta.name}`);
  const named = namedDataset(metadata);
  const name = named ? meta.name.replace(/[^/]*$/, '') + named : meta.name.replace(PAIR, DATA);
  const data = members.get(name) ?? refuse(`"${path}" has metadata, but no file ${quote(name)}.`, 'path');
  return { path, start: data.start, end: data.end, metadata, files };
}

/** Takes `-`, a raw file, an archive, either file of a SigMF pair, or the stem of either. */
export function openDataset(given: string, directory: string): Dataset {
  if (isStandard(given, STANDARD_INPUT)) {
    return { path: STANDARD_INPUT, start: 0, end: Number.POSITIVE_INFINITY, files: [STANDARD_INPUT] };
  }
  const stem = resolve(directory, given);
  const isFile = (path: string): boolean => statIfPresent(path)?.isDirectory() === false;
  const path = [stem, stem + META, stem + ARCHIVE].find(isFile) ?? stem;
  if (COMPRESSED.test(path)) {
    refuse(`"${path}" is compressed. Unpack it first, or for raw samples pipe them in and give "-".`, 'path');
  }
  if (/\.(sigmf|tar)$/i.test(path)) return openArchive(path);
  if (path.toLowerCase().endsWith(META)) return openPair(path);
  const metaPath = path.replace(PAIR, META);
  if (metaPath !== path && isFile(metaPath)) return openPair(metaPath);
  return wholeFile(path);
}
