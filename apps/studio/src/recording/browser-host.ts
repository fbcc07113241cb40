/** The files that the user gave, as one folder. It works only in a worker, as headers are read without waiting. */
import { type Bytes, type Host, READ_BYTES } from '@ncflow/io/reading';
import { refuse } from '@ncflow/validation';
import { sha512 } from '@noble/hashes/sha2';
import { buf as signedCrc32 } from 'crc-32';
import { Inflate } from 'pako';

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

function bytesOf(file: File): Bytes {
  function read(start: number, length: number): Buffer {
    try {
      return Buffer.from(new FileReaderSync().readAsArrayBuffer(file.slice(start, start + length)));
    } catch {
      refuse(`cannot read "${file.name}": it is a folder, or it has changed since it was opened.`, 'path');
    }
  }
  function* stream({ start, end }: { start: number; end: number }): Generator<Uint8Array> {
    for (let at = start; at < end; at += READ_BYTES) yield read(at, Math.min(READ_BYTES, end - at));
  }
  return { path: file.name, size: file.size, read, stream };
}

/** Takes both gzip and zlib. */
function inflate(packed: Buffer, limit: number): Buffer {
  const inflater = new Inflate();
  const parts: Buffer[] = [];
  let [size, status]: [number, number?] = [0];
  inflater.onData = (part: Uint8Array): void => {
    size += part.length;
    if (size > limit) throw Object.assign(new RangeError('too large'), { code: 'ERR_BUFFER_TOO_LARGE' });
    parts.push(Buffer.from(part));
  };
  inflater.onEnd = (ended: number): void => {
    status = ended;
  };
  inflater.push(packed, true);
  if (status !== 0) throw new Error(status === undefined ? 'unexpected end of file' : 'invalid data');
  return Buffer.concat(parts);
}

export function browserHost(files: readonly File[]): Host {
  const find = (path: string): File | undefined => files.find(({ name }) => name === path);
  const refuseMissing = (path: string): never =>
    refuse(`"${path}" is needed too, and a browser sees only the files that you give it. Drop it here.`, 'path');
  return {
    resolve: (_, given) => given,
    beside: (_, name) => name,
    isFile: (path) => !!find(path),
    bytesAt: (path) => bytesOf(find(path) ?? refuseMissing(path)),
    crc32: (bytes) => signedCrc32(bytes) >>> 0,
    sha512: () => sha512.create(),
    gunzip: inflate,
    inflate,
  };
}
