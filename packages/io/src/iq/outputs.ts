/** Where `iq-sink` puts its bytes: standard output, a raw file, a SigMF pair or a SigMF archive. */
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { BlockContext } from '@ncflow/core';
import { refuse } from '@ncflow/validation';
import { AtomicFile } from '../files/atomic-file.js';
import { claimFile } from '../files/claim-file.js';
import { isStandard, STANDARD_OUTPUT, standardOutputWriter } from '../files/standard-streams.js';
import { ARCHIVE, COMPRESSED, CONTAINER, DATA, META, PAIR } from './dataset.js';
import { formatMetadata, type Written } from './sigmf-metadata.js';
import { END_OF_ARCHIVE, memberHeader, memberPadding } from './tar.js';

export interface Output {
  /** To be committed in this order. */
  readonly files: readonly AtomicFile[];
  write(bytes: Uint8Array): Promise<void>;
  finish?(written: Written): Promise<void>;
}

function pairOutput(data: AtomicFile, meta: AtomicFile): Output {
  const hash = createHash('sha512');
  return {
    files: [data, meta],
    write(bytes) {
      hash.update(bytes);
      return data.write(bytes);
    },
    finish: (written) => meta.write(formatMetadata(written, hash.digest('hex'))),
  };
}

function archiveOutput(file: AtomicFile, name: string): Output {
  const hash = createHash('sha512');
  const stem = `${name}/${name}`;
  let size: number | undefined;
  return {
    files: [file],
    async write(bytes) {
      if (size === undefined) await file.write(memberHeader(stem + DATA, 0));
      size = (size ?? 0) + bytes.length;
      hash.update(bytes);
      await file.write(bytes);
    },
    async finish(written) {
      const text = Buffer.from(formatMetadata(written, hash.digest('hex')));
      const meta = [memberHeader(stem + META, text.length), text, memberPadding(text.length)];
      await file.write(Buffer.concat([memberPadding(size ?? 0), ...meta, END_OF_ARCHIVE]));
      await file.overwriteStart(memberHeader(stem + DATA, size ?? 0));
    },
  };
}

export function openOutput(path: string, context: BlockContext): Output {
  if (isStandard(path, STANDARD_OUTPUT)) return { files: [], write: standardOutputWriter(context) };
  if (COMPRESSED.test(path)) refuse(`compressed files are not written. Write ${ARCHIVE}, and compress that.`, 'path');
  if (CONTAINER.test(path))
    refuse(`"${path}" would hold raw samples, with no header. Name it .cf32 or ${ARCHIVE}.`, 'path');
  const claim = (file: string): AtomicFile => new AtomicFile(claimFile(file, 'write', context));
  if (PAIR.test(path)) return pairOutput(claim(path.replace(PAIR, DATA)), claim(path.replace(PAIR, META)));
  const file = claim(path);
  if (!path.toLowerCase().endsWith(ARCHIVE)) return { files: [file], write: (bytes) => file.write(bytes) };
  // A name of dots alone would unpack outside its folder.
  return archiveOutput(file, basename(path).slice(0, -ARCHIVE.length).replace(/^\.*$/, 'recording'));
}
