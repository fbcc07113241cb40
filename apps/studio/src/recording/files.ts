/** What the files that were dropped or opened are. */
import { decodeText } from '@ncflow/validation/json';

const META = /\.sigmf-meta$/i;
const stemOf = ({ name }: File): string => name.replace(/\.[^.]*$/, '');

/** By its name, or else by starting as JSON with a flowgraph's keys does. */
export async function isFlowgraph(file: File): Promise<boolean> {
  if (/\.jsonc?$/i.test(file.name)) return true;
  if (META.test(file.name)) return false;
  const head = await file.slice(0, 2 ** 16).arrayBuffer();
  const text = decodeText(new Uint8Array(head, 0, head.byteLength - (head.byteLength % 4)));
  return /^\s*(\{|\/[/*])/.test(text) && /"(blocks|formatVersion)"\s*:/.test(text);
}

/** The one to name: SigMF's metadata, or else the largest, since what lies beside samples is small. */
export const mainFileOf = (files: readonly File[]): File =>
  files.find(({ name }) => META.test(name)) ?? files.reduce((a, b) => (b.size > a.size ? b : a));

/** The two files of a pair may come one after the other. Any other file starts a new recording. */
export function joined(earlier: readonly File[], files: readonly File[]): readonly File[] {
  if (earlier.length !== 1 || files.length !== 1) return files;
  const [[first], [second]] = [earlier, files];
  const hasOneSideFile = [first, second].filter(({ name }) => /\.(sigmf-meta|txt)$/i.test(name)).length === 1;
  return hasOneSideFile && stemOf(first) === stemOf(second) ? [first, second] : files;
}
