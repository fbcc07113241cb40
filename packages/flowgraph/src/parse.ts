import { InputError } from '@ncflow/core';
import { readNumber } from '@ncflow/validation';
import { parseJson } from '@ncflow/validation/json';
import type { FlowgraphSource } from './flowgraph.js';

export const MAX_FLOWGRAPH_BYTES = 2 ** 22;

/** Reads a flowgraph's text, or the bytes of its file in any Unicode encoding. It does not check the flowgraph. */
export function parseFlowgraph(content: string | Uint8Array, file?: string): FlowgraphSource {
  if (content.length > MAX_FLOWGRAPH_BYTES) {
    throw new InputError([
      { file, message: `too large for a flowgraph: the limit is ${MAX_FLOWGRAPH_BYTES >> 20} MB.` },
    ]);
  }
  const { value, lineOf } = parseJson(content, file);
  return { flowgraph: value as FlowgraphSource['flowgraph'], file, lineOf };
}

/** Spells out numbers such as 30.72M that stand in JSON without quotes. */
const withPlainNumbers = (json: string): string =>
  json.replace(/"(?:[^"\\]|\\.)*"|([-+−.\d][^,:"[\]{}]*)/g, (found, bare) => `${(bare && readNumber(bare)) ?? found}`);

/**
 * A value as typed on a command line: JSON if it reads as JSON, or else plain text. A lone 5G stays text, as only its
 * parameter knows whether it is a number.
 */
export function parseValue(text: string, origin: string): unknown {
  if (/^\s*[[{"]/.test(text)) {
    try {
      return parseJson(withPlainNumbers(text)).value;
    } catch (error) {
      const [{ message }] = (error as InputError).problems;
      throw new InputError([{ file: origin, message: `${message} In a shell, put single quotes around it all.` }]);
    }
  }
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
