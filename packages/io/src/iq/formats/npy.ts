/** NumPy's .npy: a magic string, a version, the header's length, a Python dictionary padded to 64 bytes, the data. */
import { quote } from '@ncflow/validation';
import type { Bytes } from '../bytes.js';
import { type Datatype, findDatatype } from '../datatype.js';
import { type Contents, cutShortNote, type Format, hasMagic, readHeader, refuseFile } from '../format.js';

const MAGIC = '\x93NUMPY';
const REMEDY = 'Save one vector: np.save(path, x.astype(np.complex64).ravel())';

function open(bytes: Bytes): Contents {
  const head = readHeader(bytes, 0, 12);
  const [at, length] = head[6] === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  const text = readHeader(bytes, at, Math.min(length, 2 ** 16)).toString('latin1');
  const [, order, kind, width] = text.match(/'descr': *'([<>|=])([cfiu])(\d+)'/) ?? [];
  const shape = text.match(/'shape': *\(([\d, L]*)\)/)?.[1].match(/\d+/g) ?? [];
  const sizes = shape.map(Number).filter((size) => size !== 1);
  if (/'fortran_order': *True/.test(text)) sizes.reverse();
  const isPairs = kind !== 'c' && sizes.length === 2 && sizes[1] === 2;
  const number = kind === 'c' ? `cf${4 * Number(width)}` : `${isPairs ? 'c' : 'r'}${kind}${8 * Number(width)}`;
  const datatype = findDatatype(number + (order === '>' ? '_be' : '_le'));
  if (!datatype || shape.length === 0 || (sizes.length > 1 && !isPairs)) {
    refuseFile(bytes, `is a NumPy array, but no vector of samples: ${quote(text.trim())}. ${REMEDY}`);
  }
  const start = at + length;
  const end = start + (sizes[0] ?? 1) * datatype.sampleBytes;
  const notes = end > bytes.size ? [cutShortNote(bytes, end - bytes.size)] : [];
  if (end < bytes.size && Number.isFinite(bytes.size)) {
    notes.push(`the ${bytes.size - end} bytes after the first array in "${bytes.path}" are left out.`);
  }
  return { bytes, start, end: Math.min(end, bytes.size), header: { datatype: datatype.name }, notes };
}

export const npy: Format = { matches: (head) => hasMagic(head, MAGIC), open };

/** 128 bytes for any vector, so it can be written again once the length is known. */
function headerOf(descr: string, shape: readonly number[]): Buffer {
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = 64 * Math.ceil((dictionary.length + 11) / 64) - 10;
  const header = `${MAGIC}\x01\x00${String.fromCharCode(length & 0xff, length >> 8)}${dictionary.padEnd(length - 1)}\n`;
  return Buffer.from(header, 'latin1');
}

/** NumPy has no complex integers, so those are two columns. */
export function npyHeader({ isInteger, isBigEndian, sampleBytes, zero }: Datatype, samples: number): Buffer {
  const order = isBigEndian ? '>' : '<';
  if (!isInteger) return headerOf(`${order}c${sampleBytes}`, [samples]);
  return headerOf(`${order}${zero ? 'u' : 'i'}${sampleBytes / 2}`, [samples, 2]);
}

/** With the last index changing fastest. */
export interface NpyArray {
  readonly shape: readonly number[];
  /** Doubles are interleaved complex numbers, unless they are said to be real. */
  readonly data: Float64Array | Int32Array;
  readonly isReal?: boolean;
}

export function toNpy({ shape, data, isReal }: NpyArray): Uint8Array {
  const descr = data instanceof Int32Array ? '<i4' : isReal ? '<f8' : '<c16';
  return Buffer.concat([headerOf(descr, shape), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}
