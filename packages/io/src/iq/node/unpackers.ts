import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { gunzipSync, inflateSync } from 'node:zlib';
import type AdmZip from 'adm-zip';
import type { Unpackers } from '../host.js';

const load = createRequire(import.meta.url);

const UNXZ = `const { Readable } = require('node:stream');
const { XzReadableStream } = require(process.argv[1]);
Readable.fromWeb(new XzReadableStream(Readable.toWeb(process.stdin))).pipe(process.stdout);`;

/** The library is asynchronous and opening a recording is not, so it runs in a process of its own. */
function unxz(input: Buffer, limit: number): Buffer {
  const script = ['--input-type=commonjs', '-e', UNXZ, load.resolve('xz-decompress')];
  const options = { input, maxBuffer: limit, timeout: 60_000 };
  const { error, status, stdout } = spawnSync(process.execPath, script, options);
  if (status !== 0 || stdout.length > limit) throw error ?? new Error('not valid xz');
  return stdout;
}

export const unpackers: Unpackers = {
  // In one chunk, as joining several would double the memory. Deflate packs at most 1032 to 1.
  gunzip: (packed, limit) =>
    gunzipSync(packed, { maxOutputLength: limit, chunkSize: Math.min(limit + 1, 1032 * packed.length) }),
  inflate: (packed, limit) => inflateSync(packed, { maxOutputLength: limit }),
  unxz,
  unzip(packed) {
    const Zip: typeof AdmZip = load('adm-zip');
    const entries = new Zip(packed).getEntries();
    return entries.map((entry) => ({ name: entry.entryName, size: entry.header.size, unpack: () => entry.getData() }));
  },
};
