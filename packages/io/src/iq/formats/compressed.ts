/** gzip, xz and zip. They cannot be read in place, so they are unpacked in memory, up to a limit. */
import { messageOf, refuse } from '@ncflow/validation';
import { type Bytes, heldBytes, MAX_HELD_BYTES, readWhole, refuseLarge, seekable } from '../bytes.js';
import { type Format, hasMagic, refuseFile } from '../format.js';
import { openMembers } from './archive.js';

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

const refusePacked = (bytes: Bytes): never =>
  refuseFile(bytes, `is compressed in a way that only the ncflow command reads. ${REMEDY}`);

/** A command opens its recording several times before it reads it. */
let last: WeakRef<{ readonly packed: Buffer; readonly held: Buffer }> | undefined;

const packedFormat =
  (magic: string, unpacker: 'gunzip' | 'unxz') =>
  (openInner: Format['open']): Format => ({
    matches: (head) => hasMagic(head, magic),
    open(bytes, host) {
      const unpack = host[unpacker] ?? refusePacked(bytes);
      const packed = readWhole(bytes, REMEDY);
      const known = last?.deref();
      const held = known?.packed.equals(packed)
        ? known.held
        : unpacking(bytes.path, 0, REMEDY, () => unpack(packed, MAX_HELD_BYTES));
      last = new WeakRef({ packed: known?.held === held ? known.packed : packed, held });
      return openInner(heldBytes(bytes.path, held), host);
    },
  });

export const gzip = packedFormat('\x1f\x8b\x08', 'gunzip');
export const xz = packedFormat('\xfd7zXZ\0', 'unxz');

export const zip: Format = {
  matches: (head) => hasMagic(head, 'PK\x03\x04'),
  open(given, host) {
    const { path } = given;
    const unzip = host.unzip ?? refusePacked(given);
    const packed = readWhole(seekable(given), REMEDY);
    const members = unpacking(path, 0, REMEDY, () => unzip(packed)).map(({ name, size, unpack }) => ({
      name,
      open() {
        const held = unpacking(path, size, REMEDY, unpack);
        return { bytes: heldBytes(path, held), start: 0, end: held.length };
      },
    }));
    return openMembers(path, members);
  },
};
