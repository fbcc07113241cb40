/** The studio edits a flowgraph's text in place, so that comments, order and spelling survive a save. */

import { type Flowgraph, parseFlowgraph } from '@ncflow/flowgraph';
import { checkOutline, decodeText, isObject, placed, placeIn } from '@ncflow/flowgraph/internal';
import { refuse } from '@ncflow/validation';
import { patchJson } from './json-text.js';

export interface Document {
  readonly name: string;
  readonly text: string;
  readonly flowgraph: Flowgraph;
}

function checkDrawable(flowgraph: Flowgraph): Flowgraph {
  // An empty canvas is no flowgraph to run, but it is one to edit.
  const isEmpty = isObject(flowgraph?.blocks) && Object.keys(flowgraph.blocks).length === 0;
  const { connections, layout } = checkOutline(isEmpty ? { ...flowgraph, blocks: { any: {} } } : flowgraph);
  for (const [id, entry] of Object.entries(flowgraph.blocks)) {
    if (typeof entry?.type !== 'string')
      refuse('expected an object with a "type", such as { "type": "mapper" }.', 'blocks', id);
  }
  return { ...flowgraph, connections, ...(layout && { layout }) };
}

/** Stored results open as the flowgraph that gave them, under another name, so that a save does not replace them. */
function openResults(name: string, { flowgraph }: { flowgraph?: unknown }): Document {
  if (!isObject(flowgraph))
    refuse(`${name} holds results, with no flowgraph. Draw them with \`ncflow report ${name}\`.`);
  return openDocument('flowgraph.json', `${JSON.stringify(flowgraph, null, 2)}\n`);
}

/** Refuses only what cannot be drawn. Other faults are shown on their blocks. */
export function openDocument(name: string, content: string | Uint8Array): Document {
  const source = parseFlowgraph(content, name);
  const parsed: unknown = source.flowgraph;
  if (isObject(parsed) && 'formatVersion' in parsed && !('blocks' in parsed)) return openResults(name, parsed);
  const text = (typeof content === 'string' ? content : decodeText(content)).replace(/^\ufeff+/, '');
  try {
    return { name, text, flowgraph: checkDrawable(source.flowgraph) };
  } catch (error) {
    throw placed(error, placeIn(source));
  }
}

/** The document with the least change to its text that makes it say this flowgraph. */
export function revise({ name, text, flowgraph }: Document, revised: Flowgraph): Document {
  try {
    return openDocument(name, patchJson(text, flowgraph, revised));
  } catch {
    // The text is past patching, as with no-break spaces. If the flowgraph is at fault, this throws again.
    return openDocument(name, `${JSON.stringify(revised, null, 2)}\n`);
  }
}

export const blankDocument = (): Document =>
  openDocument(
    'flowgraph.json',
    '{\n  "version": 1,\n  "link": "paper",\n  "blocks": {\n  },\n  "connections": [\n  ]\n}\n',
  );
