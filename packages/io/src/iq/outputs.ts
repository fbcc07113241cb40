/** Where `iq-sink` puts its bytes: standard output, a raw, WAV or NumPy file, a SigMF pair or a SigMF archive. */
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { BlockContext } from '@ncflow/core';
import { refuse } from '@ncflow/validation';
import { AtomicFile } from '../files/atomic-file.js';
import { claimFile } from '../files/claim-file.js';
import { isStandard, STANDARD_OUTPUT, standardOutputWriter } from '../files/standard-streams.js';
import { COMPRESSED } from './dataset.js';
import type { Datatype } from './datatype.js';
import { npyHeader } from './formats/npy.js';
import { ARCHIVE, DATA, META, PAIR } from './formats/sigmf.js';
import { wavHeader } from './formats/wav.js';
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

/** For a header that states how many samples follow, and is as long for any number. */
function headedOutput(file: AtomicFile, headerFor: (samples: number) => Uint8Array): Output {
  let header: Promise<void> | undefined;
  const begin = (): Promise<void> => (header ??= file.write(headerFor(0)));
  return {
    files: [file],
    write: (bytes) => begin().then(() => file.write(bytes)),
    finish: ({ samples }) => begin().then(() => file.overwriteStart(headerFor(samples))),
  };
}

export function openOutput(
  path: string,
  datatype: Datatype,
  centerHz: number | undefined,
  context: BlockContext,
): Output {
  if (isStandard(path, STANDARD_OUTPUT)) return { files: [], write: standardOutputWriter(context) };
  if (COMPRESSED.test(path)) refuse(`compressed files are not written. Write ${ARCHIVE}, and compress that.`, 'path');
  if (/\.mat$/i.test(path)) refuse(`MATLAB files are not written. Name it .wav, .npy, .cf32 or ${ARCHIVE}.`, 'path');
  const claim = (file: string): AtomicFile => new AtomicFile(claimFile(file, 'write', context));
  if (PAIR.test(path)) return pairOutput(claim(path.replace(PAIR, DATA)), claim(path.replace(PAIR, META)));
  const file = claim(path);
  if (/\.npy$/i.test(path)) return headedOutput(file, (samples) => npyHeader(datatype, samples));
  if (/\.wav$/i.test(path)) {
    const { sampleRateHz } = context.stream;
    return headedOutput(file, wavHeader(datatype, { sampleRateHz, centerHz }, context.warn));
  }
  if (!path.toLowerCase().endsWith(ARCHIVE)) return { files: [file], write: (bytes) => file.write(bytes) };
  // A name of dots alone would unpack outside its folder.
  return archiveOutput(file, basename(path).slice(0, -ARCHIVE.length).replace(/^\.*$/, 'recording'));
}
