/** WAV and RF64, with I on the left and Q on the right. SDR programs put the tuning in an `auxi` chunk. */
import { refuse } from '@ncflow/validation';
import { regroup } from '../../pieces.js';
import type { ByteStream, Bytes } from '../bytes.js';
import type { Datatype } from '../datatype.js';
import { type Contents, cutShortNote, type Format, hasMagic, readHeader, refuseFile } from '../format.js';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const NUMBERS: Record<number, Record<number, string>> = {
  [PCM]: { 8: 'u8', 16: 'i16_le', 24: 'i32_le', 32: 'i32_le' },
  [FLOAT]: { 32: 'f32_le', 64: 'f64_le' },
};
const [MAX_CHUNKS, MAX_SIZE, AUXI_CENTER] = [1000, 2 ** 32 - 1, 32];
/** What writers that cannot seek back put for the length: SoX's figure, rounded down to whole samples, and above. */
const isPlaceholder = (size: number): boolean => size === 0 || size >= 0x7fff0000;

/** 24-bit numbers from `start` on, as the top three bytes of 32-bit ones. */
function widened(bytes: Bytes, start: number, end: number): Contents {
  const size = 4 * Math.floor((end - start) / 3);
  const stream: ByteStream['stream'] = async function* (range) {
    const stored = bytes.stream({ start: start + 0.75 * range.start, end: start + 0.75 * range.end });
    for await (const piece of regroup<Uint8Array>(stored, () => new Uint8Array(3 * 2 ** 15))) {
      const wide = new Uint8Array(4 * Math.floor(piece.length / 3));
      for (let to = 0, from = 0; to < wide.length; to++) if (to & 3) wide[to] = piece[from++];
      yield wide;
    }
  };
  return { bytes: { path: bytes.path, size: bytes.size, stream }, start: 0, end: size };
}

function isChunkAt(bytes: Bytes, at: number): boolean {
  const head = bytes.read(at, 8);
  const isNamed = head.length === 8 && /^[\w ]{4}$/.test(head.toString('latin1', 0, 4));
  return isNamed && at + 8 + head.readUInt32LE(4) <= bytes.size;
}

/** A recorder that was stopped, or that passed 4 GiB, leaves a length which is not the samples'. */
function endOfData(bytes: Bytes, start: number, size: number, notes: string[]): number {
  const end = start + size;
  if (!Number.isFinite(bytes.size)) return isPlaceholder(size) ? bytes.size : end;
  const next = end + (size % 2);
  if (end <= bytes.size && (next >= bytes.size || isChunkAt(bytes, next))) return end;
  if (isPlaceholder(size)) return bytes.size;
  const longer = `"${bytes.path}" is ${bytes.size - end} bytes longer than its header says. It is read to its end.`;
  notes.push(end > bytes.size ? cutShortNote(bytes, end - bytes.size) : longer);
  return bytes.size;
}

function open(bytes: Bytes): Contents {
  const chunks = new Map<string, Buffer>();
  const notes: string[] = [];
  let data: { start: number; end: number } | undefined;
  // What follows a pipe's samples comes too late.
  const hasMore = (at: number): boolean => !data || (Number.isFinite(bytes.size) && isChunkAt(bytes, at));
  for (let at = 12, count = 0; count < MAX_CHUNKS && hasMore(at); count++) {
    const head = readHeader(bytes, at, 8);
    const [name, start, ds64] = [head.toString('latin1', 0, 4), at + 8, chunks.get('ds64')];
    let size = head.readUInt32LE(4);
    if (name === 'data' && !data) {
      if (size === MAX_SIZE && ds64 && ds64.length >= 16) size = Number(ds64.readBigUInt64LE(8));
      data = { start, end: endOfData(bytes, start, size, notes) };
      size = data.end - start;
    } else chunks.set(name, bytes.read(start, Math.min(size, 64)));
    at = start + size + (size % 2);
  }
  const [fmt, auxi] = [chunks.get('fmt '), chunks.get('auxi')];
  if (!data || !fmt || fmt.length < 16) refuseFile(bytes, 'is a damaged WAV file. Copy it again');
  const tag = fmt.readUInt16LE(fmt.readUInt16LE(0) === EXTENSIBLE && fmt.length >= 26 ? 24 : 0);
  const [tracks, bits] = [fmt.readUInt16LE(2), 8 * Math.ceil(fmt.readUInt16LE(14) / 8)];
  const number = NUMBERS[tag]?.[bits];
  if (!number || tracks === 0) {
    refuseFile(bytes, 'is a WAV file of neither plain integers nor floats. Convert it: sox IN -e float OUT.wav');
  }
  const isComplex = tracks % 2 === 0;
  // SDR Console's `auxi` is XML, where the others' starts with a year.
  const isTuned = auxi && auxi.length >= AUXI_CENTER + 4 && auxi.readUInt16LE(2) <= 12;
  const header = {
    datatype: (isComplex ? 'c' : 'r') + number,
    channels: isComplex ? tracks / 2 : tracks,
    sampleRateHz: fmt.readUInt32LE(4),
    centerHz: (isTuned && auxi.readUInt32LE(AUXI_CENTER)) || undefined,
  };
  return { ...(bits === 24 ? widened(bytes, data.start, data.end) : { bytes, ...data }), header, notes };
}

export const wav: Format = {
  matches: (head) => ['RIFF', 'RF64', 'BW64'].some((magic) => hasMagic(head, magic)) && hasMagic(head, 'WAVE', 8),
  open,
};

function chunk(name: string, body: Buffer, size = body.length): Buffer {
  const head = Buffer.alloc(8, name);
  head.writeUInt32LE(size, 4);
  return Buffer.concat([head, body]);
}

/** Gives the header for any number of samples. It is always as long, since it keeps room for RF64's sizes. */
export function wavHeader(
  { name, isInteger, sampleBytes }: Datatype,
  { sampleRateHz, centerHz }: { readonly sampleRateHz: number; readonly centerHz?: number },
  warn: (message: string) => void,
): (samples: number) => Buffer {
  const [tag, bits, rate] = [isInteger ? PCM : FLOAT, 4 * sampleBytes, Math.round(sampleRateHz)];
  if (name !== `c${NUMBERS[tag][bits]}`) {
    refuse(`WAV cannot hold ${name}. Use cu8, ci16_le, ci32_le, cf32_le or cf64_le.`, 'datatype');
  }
  if (rate < 1 || rate > MAX_SIZE) refuse(`WAV cannot state a rate of ${sampleRateHz} Hz. Write SigMF.`, 'path');
  if (rate !== sampleRateHz) warn(`WAV states whole rates only, so ${sampleRateHz} Hz is written as ${rate} Hz.`);
  const fmt = Buffer.alloc(isInteger ? 16 : 18);
  fmt.writeUInt16LE(tag, 0);
  fmt.writeUInt16LE(2, 2);
  fmt.writeUInt32LE(rate, 4);
  fmt.writeUInt32LE(Math.min(MAX_SIZE, rate * sampleBytes), 8);
  fmt.writeUInt16LE(sampleBytes, 12);
  fmt.writeUInt16LE(bits, 14);
  const chunks = [chunk('fmt ', fmt)];
  if (centerHz && (centerHz < 0 || centerHz > MAX_SIZE)) warn(`WAV cannot state a centre of ${centerHz} Hz.`);
  else if (centerHz) {
    const auxi = Buffer.alloc(164);
    auxi.writeUInt32LE(Math.round(centerHz), AUXI_CENTER);
    auxi.writeUInt32LE(rate, AUXI_CENTER + 4);
    chunks.push(chunk('auxi', auxi));
  }
  const [middle, ds64] = [Buffer.concat(chunks), Buffer.alloc(28)];
  return (samples) => {
    const size = samples * sampleBytes;
    const total = 'WAVE'.length + 8 + ds64.length + middle.length + 8 + size;
    const isLarge = total >= MAX_SIZE;
    for (const [i, value] of [total, size, samples].entries()) ds64.writeBigUInt64LE(BigInt(value), 8 * i);
    return Buffer.concat([
      chunk(isLarge ? 'RF64' : 'RIFF', Buffer.from('WAVE'), Math.min(total, MAX_SIZE)),
      chunk(isLarge ? 'ds64' : 'JUNK', ds64),
      middle,
      chunk('data', Buffer.alloc(0), isLarge ? MAX_SIZE : size),
    ]);
  };
}
