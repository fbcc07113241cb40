/** What a SigMF pair and a SigMF archive share. */
import { quote, refuse } from '@ncflow/validation';
import type { ByteRange } from '../../pieces.js';
import type { Bytes } from '../bytes.js';
import { type Metadata, parseMetadata } from '../sigmf-metadata.js';

export const [META, DATA, ARCHIVE] = ['.sigmf-meta', '.sigmf-data', '.sigmf'];
export const PAIR = /\.sigmf-(meta|data)$/i;
const MAX_METADATA_BYTES = 2 ** 24;

export function readMetadata(bytes: Bytes, { start, end }: ByteRange, label: string): Metadata {
  if (end - start > MAX_METADATA_BYTES) {
    refuse(`"${label}" is over the limit of ${MAX_METADATA_BYTES >> 20} MB. Remove its annotations.`, 'path');
  }
  const metadata = parseMetadata(bytes.read(start, end - start), label);
  const needed = metadata.global['core:extensions']?.find((each) => each?.optional === false && each.name !== 'ncflow');
  if (needed) {
    const remedy = 'If the samples can be read without it, set its "optional" to true.';
    refuse(`"${label}" requires the SigMF extension ${quote(needed.name)}, which is not known. ${remedy}`, 'path');
  }
  return metadata;
}

/** The name of the data file, if it is not the usual one. SigMF keeps it in the metadata's folder. */
export function namedDataset({ global }: Metadata): string | undefined {
  const name = global['core:dataset'];
  if (name && /[/\\]/.test(name)) {
    refuse(`core:dataset is ${quote(name)}. Put that file beside the metadata, and give only its name.`, 'path');
  }
  return name || undefined;
}
