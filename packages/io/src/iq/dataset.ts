/** Finds the samples that a path stands for, and what their file says of them. */
import type { Bytes } from './bytes.js';
import { type Contents, type Format, HEAD_BYTES, refuseFile } from './format.js';
import { tar } from './formats/archive.js';
import { gzip, xz, zip } from './formats/compressed.js';
import { foreignFormats } from './formats/foreign.js';
import { mat } from './formats/mat.js';
import { npy } from './formats/npy.js';
import { ARCHIVE, DATA, META, namedDataset, PAIR, readMetadata } from './formats/sigmf.js';
import { text } from './formats/text.js';
import { wav } from './formats/wav.js';
import type { Host } from './host.js';

export interface Dataset extends Contents {
  readonly host: Host;
  readonly path: string;
  readonly files: readonly string[];
  /** A pipe whose first bytes have not been waited for. It is taken for raw samples until they are. */
  readonly isUnseen?: boolean;
}

export const COMPRESSED = /\.(t?gz|xz|bz2|zst|zip|7z)$/i;

const whole = (bytes: Bytes): Contents => ({ bytes, start: 0, end: bytes.size });

function openAs(formats: readonly Format[], bytes: Bytes, host: Host): Contents | undefined {
  const head = bytes.read(0, HEAD_BYTES);
  return formats.find((format) => format.matches(head, host))?.open(bytes, host);
}

const PLAIN_FORMATS = [wav, npy, ...foreignFormats, mat, tar, text];
const PACKERS = [gzip, xz];

function openUnpacked(bytes: Bytes, host: Host): Contents {
  const packedAgain = (): never => refuseFile(bytes, 'is compressed twice. Unpack it first');
  return openAs([...PLAIN_FORMATS, zip, ...PACKERS.map((packer) => packer(packedAgain))], bytes, host) ?? whole(bytes);
}

const FORMATS = [zip, ...PACKERS.map((packer) => packer(openUnpacked)), ...PLAIN_FORMATS];

/** The other file of a SigMF pair. Some cards and shares turn every extension into capitals. */
function partnerOf(host: Host, path: string, extension: string): string {
  const [usual, capitals] = [extension, extension.toUpperCase()].map((each) => path.replace(PAIR, each));
  return !host.isFile(usual) && host.isFile(capitals) ? capitals : usual;
}

function openPair(host: Host, metaPath: string): Dataset {
  const meta = host.bytesAt(metaPath);
  const metadata = readMetadata(meta, whole(meta), metaPath);
  const name = namedDataset(metadata);
  const path = name ? host.beside(metaPath, name) : partnerOf(host, metaPath, DATA);
  return { ...whole(host.bytesAt(path)), host, path, metadata, files: [metaPath, path] };
}

function openFile(host: Host, path: string, waitsForPipe: boolean): Dataset {
  const bytes = host.bytesAt(path);
  const place = { host, path, files: [path] };
  if (!Number.isFinite(bytes.size) && !waitsForPipe && !host.wasPeeked?.(path)) {
    return { ...whole(bytes), ...place, isUnseen: true };
  }
  const contents = openAs(FORMATS, bytes, host);
  if (contents) return { ...contents, ...place };
  if (COMPRESSED.test(path)) {
    refuseFile(bytes, 'is compressed. Unpack it first, or for raw samples pipe them in and give "-"');
  }
  // The oldest kind of tar has no magic.
  return { ...(/\.(sigmf|tar)$/i.test(path) ? tar.open(bytes, host) : whole(bytes)), ...place };
}

/** Takes `-`, a file of any format, either file of a SigMF pair, or the stem of a pair or an archive. */
export function openDataset(host: Host, given: string, directory: string, waitsForPipe: boolean): Dataset {
  const stem = host.resolve(directory, given);
  const path = [stem, stem + META, stem + ARCHIVE].find(host.isFile) ?? stem;
  if (path.toLowerCase().endsWith(META)) return openPair(host, path);
  const metaPath = partnerOf(host, path, META);
  if (metaPath !== path && host.isFile(metaPath)) return openPair(host, metaPath);
  return openFile(host, path, waitsForPipe);
}
