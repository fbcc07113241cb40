/** gzip, xz and zip. They cannot be read in place, so they are unpacked in memory, up to a limit. */
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { messageOf, refuse } from '@ncflow/validation';
import type AdmZip from 'adm-zip';
import { type Bytes, heldBytes, MAX_HELD_BYTES, readWhole, refuseLarge, seekable } from '../bytes.js';
import { type Contents, type Format, hasMagic } from '../format.js';
import { openMembers } from './archive.js';

const load = createRequire(import.meta.url);
const REMEDY = 'Unpack it first';
const TOO_LARGE = ['ERR_BUFFER_TOO_LARGE', 'ENOBUFS'];

/** Refuses what is too large, before or while it is unpacked, and words the library's failures. */
export function unpacking<Result>(path: string, size: number, remedy: string, unpack: () => Result): Result {
  if (size > MAX_HELD_BYTES) refuseLarge(path, remedy);
  try {
    return unpack();
  } catch (error) {
    if (TOO_LARGE.includes((error as NodeJS.ErrnoException).code ?? '')) refuseLarge(path, remedy);
    refuse(`"${path}" is compressed, and cut or damaged (${messageOf(error)}). Copy it again.`, 'path');
  }
}

const UNXZ = `const { Readable } = require('node:stream');
const { XzReadableStream } = require(process.argv[1]);
Readable.fromWeb(new XzReadableStream(Readable.toWeb(process.stdin))).pipe(process.stdout);`;

/** The library is asynchronous and opening a recording is not, so it runs in a process of its own. */
function unxz(input: Buffer): Buffer {
  const script = ['--input-type=commonjs', '-e', UNXZ, load.resolve('xz-decompress')];
  const options = { input, maxBuffer: MAX_HELD_BYTES, timeout: 60_000 };
  const { error, status, stdout } = spawnSync(process.execPath, script, options);
  if (status !== 0 || stdout.length > MAX_HELD_BYTES) throw error ?? new Error('not valid xz');
  return stdout;
}

/** A command opens its recording several times before it reads it. */
let last: WeakRef<{ readonly packed: Buffer; readonly held: Buffer }> | undefined;

const packedFormat =
  (magic: string, unpack: (packed: Buffer) => Buffer) =>
  (openInner: (bytes: Bytes) => Contents): Format => ({
    matches: (head) => hasMagic(head, magic),
    open(bytes) {
      const packed = readWhole(bytes, REMEDY);
      const known = last?.deref();
      const held = known?.packed.equals(packed) ? known.held : unpacking(bytes.path, 0, REMEDY, () => unpack(packed));
      last = new WeakRef({ packed: known?.held === held ? known.packed : packed, held });
      return openInner(heldBytes(bytes.path, held));
    },
  });

/** In one chunk, as joining several would double the memory. Deflate packs at most 1032 to 1. */
function gunzip(packed: Buffer): Buffer {
  const chunkSize = Math.min(MAX_HELD_BYTES + 1, 1032 * packed.length);
  return gunzipSync(packed, { maxOutputLength: MAX_HELD_BYTES, chunkSize });
}

export const gzip = packedFormat('\x1f\x8b\x08', gunzip);
export const xz = packedFormat('\xfd7zXZ\0', unxz);

export const zip: Format = {
  matches: (head) => hasMagic(head, 'PK\x03\x04'),
  open(given) {
    const { path } = given;
    const packed = readWhole(seekable(given), REMEDY);
    const Zip: typeof AdmZip = load('adm-zip');
    const entries = unpacking(path, 0, REMEDY, () => new Zip(packed).getEntries());
    const members = entries.map((entry) => ({
      name: entry.entryName,
      open() {
        const held = unpacking(path, entry.header.size, REMEDY, () => entry.getData());
        return { bytes: heldBytes(path, held), start: 0, end: held.length };
      },
    }));
    return openMembers(path, members);
  },
};
