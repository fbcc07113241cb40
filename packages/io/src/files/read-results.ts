import { InputError } from '@ncflow/core';
import { decodeText, isObject, parseJson, resultHeader } from '@ncflow/flowgraph/internal';
import { checkReadable } from './claim-file.js';
import { readPieces } from './read-pieces.js';

/** Half of the longest text that JavaScript holds. */
const MAX_RESULTS_BYTES = 2 ** 28;

/** What `--json` prints and `results.json` holds. The other fields depend on the command. */
export interface StoredResults extends Record<string, unknown> {
  readonly formatVersion: number;
}

export const isResults = (document: unknown): document is StoredResults =>
  isObject(document) && 'formatVersion' in document;

/** At most so many bytes from the start of a file, which may be a pipe. */
export async function readStart(file: string, bytes: number): Promise<Uint8Array> {
  for await (const content of readPieces(file, () => bytes)) return content;
  return new Uint8Array();
}

export function checkResults(document: unknown, file: string): StoredResults {
  const fail = (message: string): never => {
    throw new InputError([{ file, message }]);
  };
  if (!isResults(document))
    return fail('it holds no results. Give the results.json that --out writes, or what --json prints.');
  const [stored, known] = [document.formatVersion, resultHeader.formatVersion];
  if (stored === known) return document;
  return fail(
    `its results have format version ${JSON.stringify(stored)}, and this ncflow reads ${known}. Upgrade ncflow.`,
  );
}

/** The lenient parser takes many times the memory of the text, so it sees only what the strict one refuses. */
function parse(content: Uint8Array, file: string): unknown {
  try {
    return JSON.parse(decodeText(content));
  } catch {
    return parseJson(content, file).value;
  }
}

export async function readResults(file: string): Promise<StoredResults> {
  const stats = checkReadable(file);
  const size = stats.isFile() ? stats.size : MAX_RESULTS_BYTES;
  const content = size > MAX_RESULTS_BYTES ? undefined : await readStart(file, size + 1);
  if (!content || content.length > MAX_RESULTS_BYTES)
    throw new InputError([{ file, message: `too large for results: the limit is ${MAX_RESULTS_BYTES >> 20} MB.` }]);
  return checkResults(parse(content, file), file);
}
