/** As much of POSIX tar as it takes to find a member's bytes in place, and to write one whose size comes last. */
import { refuse } from '@ncflow/validation';
import type { ByteRange } from '../pieces.js';
import type { Bytes } from './bytes.js';

export interface Member extends ByteRange {
  readonly name: string;
}

const BLOCK = 512;
const [MAX_ENTRIES, MAX_EXTENDED_HEADER] = [10_000, 2 ** 20];
const [NAME, MODE, SIZE, TIME, CHECKSUM, TYPE, MAGIC, PREFIX] = [0, 100, 124, 136, 148, 156, 257, 345];

const padded = (size: number): number => BLOCK * Math.ceil(size / BLOCK);
const textAt = (bytes: Buffer, at: number, length: number): string =>
  bytes.toString('utf8', at, at + length).split('\0')[0];

/** Octal, or for GNU tar's large files base 256. */
const numberAt = (header: Buffer, at: number, length: number): number =>
  header[at] === 0x80 ? header.readUIntBE(at + length - 6, 6) : Number.parseInt(textAt(header, at, length), 8);

const checksumOf = (header: Buffer): number =>
  header.reduce((sum, byte, i) => sum + (i >= CHECKSUM && i < TYPE ? 0x20 : byte), 0);

function nameIn(header: Buffer): string {
  const prefix = textAt(header, MAGIC, 6) === 'ustar' ? textAt(header, PREFIX, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, NAME, 100);
}

/** What a pax header (x) or a GNU long name (L) says of the next member. */
function extensionsIn(type: string, body: Buffer): Record<string, string> {
  if (type === 'L') return { path: textAt(body, 0, body.length) };
  const records = body.toString().matchAll(/^\d+ (path|size)=(.*)$/gm);
  return Object.fromEntries([...records].map(([, key, value]) => [key, value]));
}

/** The plain files in an archive. Links are left out, and names are never used as paths. */
export function listMembers({ path, size: archiveSize, read }: Bytes): Member[] {
  const fail = (fault: string): never => refuse(`cannot read the archive "${path}": ${fault}.`, 'path');
  const members: Member[] = [];
  let extended: Record<string, string> = {};
  for (let at = 0, entries = 0; at < archiveSize; entries++) {
    if (entries === MAX_ENTRIES) fail(`it has over ${MAX_ENTRIES} entries. Unpack it, and give one .sigmf-meta file`);
    const header = read(at, BLOCK);
    if (header.every((byte) => byte === 0)) break;
    if (header.length < BLOCK && at > 0) fail('it is cut short. Copy it again');
    const size = Number(extended.size ?? numberAt(header, SIZE, 12));
    if (numberAt(header, CHECKSUM, 8) !== checksumOf(header) || !Number.isInteger(size) || size < 0) {
      fail('it is damaged, or no plain tar file. If it is compressed, unpack it and give the .sigmf-meta file');
    }
    const range = { start: at + BLOCK, end: at + BLOCK + size };
    if (range.end > archiveSize) fail('it is cut short. Copy it again');
    const type = textAt(header, TYPE, 1);
    if (type === '0' || type === '') members.push({ name: extended.path ?? nameIn(header), ...range });
    const extendsNext = (type === 'x' || type === 'L') && size <= MAX_EXTENDED_HEADER;
    extended = extendsNext ? extensionsIn(type, read(range.start, size)) : {};
    at = range.start + padded(size);
  }
  return members;
}

function plainHeader(name: string, type: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, '0');
  header.write(name, NAME, 100);
  header.write(`0000644\0${`${octal(0, 7)}\0`.repeat(2)}`, MODE);
  header.write(octal(size < 8 ** 11 ? size : 0, 11), SIZE);
  header.write(octal(Math.floor(Date.now() / 1000), 11), TIME);
  header.write(type, TYPE);
  header.write(['ustar', '00'].join('\0'), MAGIC);
  header.write(`${octal(checksumOf(header), 6)}\0 `, CHECKSUM);
  return header;
}

/** A record starts with its own length, the digits of that included. */
function paxRecord(key: string, value: string): string {
  const rest = ` ${key}=${value}\n`;
  const length = Buffer.byteLength(rest);
  return `${length + `${length + `${length}`.length}`.length}${rest}`;
}

/** The zeros that follow a member of that size. */
export const memberPadding = (size: number): Buffer => Buffer.alloc(padded(size) - size);

/** What precedes a member. Its length does not depend on `size`, so it can be written again once that is known. */
export function memberHeader(name: string, size: number): Buffer {
  const records = Buffer.from(paxRecord('path', name) + paxRecord('size', `${size}`.padStart(16, '0')));
  const pax = [plainHeader('PaxHeader', 'x', records.length), records, memberPadding(records.length)];
  return Buffer.concat([...pax, plainHeader(name, '0', size)]);
}

export const END_OF_ARCHIVE: Buffer = Buffer.alloc(2 * BLOCK);
