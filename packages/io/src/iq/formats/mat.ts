/** MATLAB's .mat, versions 4 to 7. It stores all of I and then all of Q, and from version 7 deflates each variable. */
import { quote } from '@ncflow/validation';
import { type ByteStream, type Bytes, heldBytes, MAX_HELD_BYTES, seekable } from '../bytes.js';
import { DOUBLES, decode } from '../codec.js';
import { type Datatype, findDatatype } from '../datatype.js';
import { type Contents, type Format, hasMagic, readHeader, refuseFile } from '../format.js';
import type { Host } from '../host.js';
import { unpacking } from './compressed.js';

/** All of I, or all of Q. */
interface Plane {
  readonly start: number;
  readonly datatype: Datatype;
}

interface Variable {
  readonly name: string;
  readonly bytes: Bytes;
  readonly shape: readonly number[];
  readonly planes: readonly Plane[];
  /** The variable's own type. Its numbers may be stored in a smaller one. */
  readonly type: Datatype;
}

const [MATRIX, COMPRESSED, COMPLEX_FLAG, MAX_VARIABLES, PIECE] = [14, 15, 0x800, 10_000, 2 ** 14];
const STORED: Record<number, string> = { 1: 'i8', 2: 'u8', 3: 'i16', 4: 'u16', 5: 'i32', 6: 'u32', 7: 'f32', 9: 'f64' };
const CLASSES: Record<number, string> = { 6: 'f64', 7: 'f32', 8: 'i8', 9: 'u8', 10: 'i16', 11: 'u16', 12: 'i32' };
const STORED_IN_V4 = ['f64', 'f32', 'i32', 'i16', 'u16', 'u8'];
const REMEDY = "Save one vector and its rate: save('iq.mat', 'x', 'fs', '-v6')";

const lengthOf = ({ shape }: Pick<Variable, 'shape'>): number => shape.reduce((product, size) => product * size, 1);
const refuseDamaged = (bytes: Bytes): never => refuseFile(bytes, 'is a cut or damaged MATLAB file. Copy it again');

function readVariables(file: Bytes, host: Host): Variable[] {
  const order = hasMagic(readHeader(file, 126, 2), 'MI') ? 'BE' : 'LE';
  const word = (bytes: Bytes, at: number): number => readHeader(bytes, at, 4)[`readUInt32${order}`]();
  function element(bytes: Bytes, at: number): { tag: number; start: number; size: number; next: number } {
    const tag = word(bytes, at);
    // Up to four bytes share eight with their tag.
    if (tag >>> 16) return { tag: tag & 0xffff, start: at + 4, size: Math.min(4, tag >>> 16), next: at + 8 };
    const [start, size] = [at + 8, word(bytes, at + 4)];
    if (start + size > bytes.size) refuseDamaged(bytes);
    return { tag, start, size, next: start + (tag === COMPRESSED ? size : 8 * Math.ceil(size / 8)) };
  }
  function variable(bytes: Bytes, at: number): Variable[] {
    const { tag, start, size } = element(bytes, at);
    const flags = tag === MATRIX && size > 0 ? word(bytes, start + 8) : 0;
    const type = findDatatype(`r${CLASSES[flags & 0xff]}`);
    if (!type) return [];
    const sizes = element(bytes, start + 16);
    const shape = Array.from({ length: Math.min(32, sizes.size / 4) }, (_, i) => word(bytes, sizes.start + 4 * i));
    const name = element(bytes, sizes.next);
    const real = element(bytes, name.next);
    const planes = (flags & COMPLEX_FLAG ? [real, element(bytes, real.next)] : [real]).map(({ tag, start, size }) => {
      const datatype = findDatatype(`r${STORED[tag]}_${order}`) ?? refuseDamaged(bytes);
      return size === lengthOf({ shape }) * datatype.sampleBytes ? { start, datatype } : refuseDamaged(bytes);
    });
    return [{ name: bytes.read(name.start, Math.min(64, name.size)).toString(), bytes, shape, planes, type }];
  }
  const variables: Variable[] = [];
  for (let at = 128, count = 0, room = MAX_HELD_BYTES; at < file.size; count++) {
    if (count === MAX_VARIABLES) refuseFile(file, `has over ${MAX_VARIABLES} variables. ${REMEDY}`);
    const { tag, start, size, next } = element(file, at);
    if (tag === COMPRESSED) {
      const inflate = (): Buffer => host.inflate(file.read(start, size), Math.max(1, room));
      const held = unpacking(file.path, size, REMEDY, inflate);
      room -= held.length;
      variables.push(...variable(heldBytes(file.path, held), 0));
    } else variables.push(...variable(file, at));
    at = next;
  }
  return variables;
}

/** Version 4 has no magic: each variable starts with its type, rows, columns, whether it is complex, and its name. */
function headerOfV4(head: Buffer): { name: string; shape: number[]; parts: number; type: Datatype } | undefined {
  if (head.length < 22) return undefined;
  const [code, rows, columns, isComplex, length] = [0, 4, 8, 12, 16].map((at) => head.readUInt32LE(at));
  const type = findDatatype(`r${STORED_IN_V4[Math.floor(code / 10)]}`);
  const name = head.toString('latin1', 20, 19 + length);
  const isSound = code % 10 < 2 && isComplex < 2 && /^[a-z]\w*$/i.test(name) && head[19 + length] === 0;
  return type && isSound ? { name, shape: [rows, columns], parts: 1 + isComplex, type } : undefined;
}

function readVariablesOfV4(bytes: Bytes): Variable[] {
  const variables: Variable[] = [];
  for (let at = 0; at < bytes.size; ) {
    const { name, shape, parts, type } = headerOfV4(bytes.read(at, 128)) ?? refuseDamaged(bytes);
    const [start, size] = [at + 21 + name.length, lengthOf({ shape }) * type.sampleBytes];
    const planes = Array.from({ length: parts }, (_, i) => ({ start: start + i * size, datatype: type }));
    at = start + parts * size;
    if (at > bytes.size || variables.push({ name, bytes, shape, planes, type }) > MAX_VARIABLES) refuseDamaged(bytes);
  }
  return variables;
}

function readSamples({ bytes, planes, type }: Variable, first: number, count: number): Float64Array {
  const samples = new Float64Array(2 * count);
  for (const [part, { start, datatype }] of planes.entries()) {
    const stored = new Uint8Array(bytes.read(start + first * datatype.sampleBytes, count * datatype.sampleBytes));
    const numbers = decode(stored, { ...datatype, zero: type.zero, fullScale: type.fullScale }, 0, 1);
    for (let i = 0; i < numbers.length; i += 2) samples[i + part] = numbers[i];
  }
  return samples;
}

/** Two real columns are I and Q. */
function asVector(variable: Variable): Variable[] {
  const { shape, planes } = variable;
  const [length, [{ start, datatype }]] = [lengthOf(variable), planes];
  if (shape.includes(length)) return [variable];
  if (planes.length > 1 || shape.length !== 2 || shape[1] !== 2) return [];
  const second = { start: start + shape[0] * datatype.sampleBytes, datatype };
  return [{ ...variable, shape: [shape[0]], planes: [planes[0], second] }];
}

function contentsOf(file: Bytes, variables: readonly Variable[]): Contents {
  const arrays = variables.filter((each) => lengthOf(each) > 1);
  const complex = arrays.filter(({ planes }) => planes.length > 1);
  const candidates = complex.length > 0 ? complex : arrays;
  const [chosen] = candidates.length === 1 ? asVector(candidates[0]) : [];
  if (!chosen) {
    const found = arrays.slice(0, 5).map(({ name, shape }) => `${quote(name)} (${shape.join(' by ')})`);
    refuseFile(file, `is a MATLAB file with no single vector of samples: ${found.join(', ') || 'none'}. ${REMEDY}`);
  }
  const used = arrays.length > 1 ? [`${quote(chosen.name)} as the samples`] : [];
  function scalar(names: RegExp, meaning: string): number | undefined {
    const found = variables.find((each) => lengthOf(each) === 1 && names.test(each.name));
    if (found) used.push(`${quote(found.name)} as ${meaning}`);
    return found && readSamples({ ...found, type: DOUBLES }, 0, 1)[0];
  }
  const isComplex = chosen.planes.length > 1;
  const header = {
    datatype: isComplex ? DOUBLES.name : DOUBLES.name.replace('c', 'r'),
    sampleRateHz: scalar(/^(fs|sampl(e|ing)_?rate)$/i, 'the rate in Hz') ?? 1 / (scalar(/^XDelta$/, 'the step') ?? 0),
    centerHz: scalar(/^(fc|InputCenter|center_?freq(uency)?)$/i, 'the centre in Hz'),
  };
  const sampleBytes = isComplex ? 16 : 8;
  const stream: ByteStream['stream'] = function* ({ start, end }) {
    for (let first = start / sampleBytes; first < end / sampleBytes; first += PIECE) {
      const samples = readSamples(chosen, first, Math.min(PIECE, end / sampleBytes - first));
      yield new Uint8Array((isComplex ? samples : samples.filter((_, i) => i % 2 === 0)).buffer);
    }
  };
  const size = sampleBytes * lengthOf(chosen);
  const notes = used.length > 0 ? [`of the variables in "${file.path}", took ${used.join(', ')}.`] : [];
  return { bytes: { path: file.path, size, stream }, start: 0, end: size, header, notes };
}

const isV5 = (head: Buffer): boolean =>
  hasMagic(head, 'MATLAB 5') || (head[0] > 0 && (hasMagic(head, '\0\x01IM', 124) || hasMagic(head, '\x01\0MI', 124)));

export const mat: Format = {
  matches: (head) => isV5(head) || headerOfV4(head) !== undefined,
  open(given, host) {
    const bytes = seekable(given);
    return contentsOf(bytes, isV5(bytes.read(0, 128)) ? readVariables(bytes, host) : readVariablesOfV4(bytes));
  },
};
