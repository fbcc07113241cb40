import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@ncflow/core';
import { type Flowgraph, type FlowgraphSource, parseFlowgraph } from '@ncflow/flowgraph';
import { decodeText, MAX_FLOWGRAPH_BYTES } from '@ncflow/flowgraph/internal';
import { checkReadable } from './claim-file.js';
import { checkResults, isResults, readResults, readStart, type StoredResults } from './read-results.js';
import { standardReader } from './read-standard.js';

function flowgraphIn({ flowgraph, points }: StoredResults, file: string): FlowgraphSource {
  if (flowgraph === undefined)
    throw new InputError([{ file, message: 'these results hold no flowgraph. `ncflow report` draws them.' }]);
  const message = "these are a sweep's results, and the flowgraph is that of its first point. --vary gives the others.";
  const warnings = Array.isArray(points) && points.length > 1 ? [{ file, message }] : [];
  return { flowgraph: flowgraph as Flowgraph, file, warnings };
}

async function readSource(file: string): Promise<FlowgraphSource> {
  // One byte past the limit is enough to refuse a huge file by.
  const content = await readStart(file, MAX_FLOWGRAPH_BYTES + 1);
  if (content.length > MAX_FLOWGRAPH_BYTES && decodeText(content.subarray(0, 256)).includes('"formatVersion"'))
    return flowgraphIn(await readResults(file), file);
  const source = parseFlowgraph(content, file);
  return isResults(source.flowgraph) ? flowgraphIn(checkResults(source.flowgraph, file), file) : source;
}

/** Reads a JSON flowgraph, or the one in stored results. It never loads code. Paths in it start from the file's folder. */
export async function readFlowgraph(path: string | URL): Promise<FlowgraphSource> {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  checkReadable(file);
  return {
    ...(await readSource(file)),
    ...standardReader,
    directory: dirname(resolve(file)),
    files: [{ path: resolve(file), mode: 'read' }],
  };
}
