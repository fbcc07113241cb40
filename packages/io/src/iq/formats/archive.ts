/** An archive of one recording: SigMF's, or Rohde & Schwarz's .iq.tar. */
import { quote } from '@ncflow/validation';
import type { ByteRange } from '../../pieces.js';
import { type Bytes, seekable } from '../bytes.js';
import { type Contents, type Format, hasMagic, refuseFile } from '../format.js';
import { listMembers } from '../tar.js';
import { describeIqTar } from './iq-tar.js';
import { DATA, META, namedDataset, PAIR, readMetadata } from './sigmf.js';

interface Member {
  readonly name: string;
  open(): ByteRange & { readonly bytes: Bytes };
}

export function openMembers(path: string, listed: readonly Member[]): Contents {
  // macOS adds a "._" twin of each file, and a member that is appended again replaces the first.
  const members = new Map(listed.filter(({ name }) => !/(^|\/)\._/.test(name)).map((each) => [each.name, each]));
  const ending = (suffix: string): Member[] => [...members.values()].filter(({ name }) => name.endsWith(suffix));
  const metas = ending(META).length > 0 ? ending(META) : ending('.xml');
  if (metas.length !== 1) {
    const remedy = metas.length > 0 ? `Unpack it, and give one ${META} file` : 'Give a SigMF archive, or unpack it';
    refuseFile({ path }, `holds ${metas.length} recordings. ${remedy}`);
  }
  const [{ name, open }] = metas;
  const { bytes, ...range } = open();
  const beside = (other: string): string => name.replace(/[^/]*$/, '') + other;
  const data = (other: string): Contents =>
    members.get(other)?.open() ?? refuseFile({ path }, `has metadata, but no file ${quote(other)}`);
  if (!name.endsWith(META)) {
    const { dataName, ...described } = describeIqTar(bytes, range);
    return { ...data(beside(dataName)), ...described };
  }
  const metadata = readMetadata(bytes, range, `${path}/${name}`);
  const named = namedDataset(metadata);
  return { ...data(named ? beside(named) : name.replace(PAIR, DATA)), metadata };
}

export const tar: Format = {
  matches: (head) => hasMagic(head, 'ustar', 257),
  open(given) {
    const bytes = seekable(given);
    const members = listMembers(bytes).map(({ name, ...range }) => ({ name, open: () => ({ bytes, ...range }) }));
    return openMembers(bytes.path, members);
  },
};
