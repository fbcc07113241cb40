import { dirname, resolve } from 'node:path';
import { InputError } from '@ncflow/core';
import type { FileUse } from '@ncflow/core/internal';
import type { Flowgraph, FlowgraphSource } from '@ncflow/flowgraph';
import { fromPipe } from '@ncflow/flowgraph/internal';
import { forkJoin, isObservable, type Observable } from 'rxjs';
import { readFlowgraph } from '../files/read-flowgraph.js';
import { standardReader } from '../files/read-standard.js';
import { blocksIn, importUserModule, loadPlugins } from './user-code.js';

/** A flowgraph, or a pipe with other operators than blocks in it, which can only be subscribed to. */
export type LoadedFlowgraph =
  FlowgraphSource | { readonly pipe: Observable<unknown>; readonly reason: string; readonly files: readonly FileUse[] };

const isPipes = (value: unknown): value is Record<string, Observable<unknown>> =>
  value instanceof Object && Object.keys(value).length > 0 && Object.values(value).every(isObservable);

async function importFlowgraph(file: string): Promise<LoadedFlowgraph> {
  const module = await importUserModule(file);
  const files = [{ path: resolve(file), mode: 'read' as const }];
  const origin = { file, files, modules: [resolve(file)], blocks: blocksIn(module) };
  const exported = module.default;
  if (isObservable(exported)) {
    const source = fromPipe(exported);
    return typeof source === 'string' ? { pipe: exported, reason: source, files } : { ...source, ...origin };
  }
  if (isPipes(exported))
    return { pipe: forkJoin(exported), reason: 'it is several pipes. Join their sinks with fanOut.', files };
  if (exported instanceof Object && 'blocks' in exported) {
    return { ...origin, flowgraph: exported as Flowgraph, directory: dirname(resolve(file)) };
  }
  const message = 'it exports no flowgraph. End it with `export default bitSource(…).pipe(…, psdSink())`.';
  throw new InputError([{ file, message }]);
}

/** Adds the blocks of these files to those that the flowgraph knows. */
export async function withPlugins(source: FlowgraphSource, plugins: readonly string[]): Promise<FlowgraphSource> {
  const paths = plugins.map((path) => resolve(path));
  return {
    ...source,
    ...standardReader,
    blocks: [...(await loadPlugins(plugins)), ...(source.blocks ?? [])],
    files: [...(source.files ?? []), ...paths.map((path) => ({ path, mode: 'read' as const }))],
    modules: [...paths, ...(source.modules ?? [])],
  };
}

/** Loads what a command names: a flowgraph in JSON or in code, and plugins. Only files named as code are run. */
export async function loadFlowgraph(file: string, plugins: readonly string[] = []): Promise<LoadedFlowgraph> {
  const loaded = await (/\.[mc]?[jt]s$/.test(file) ? importFlowgraph(file) : readFlowgraph(file));
  return 'pipe' in loaded ? loaded : withPlugins(loaded, plugins);
}
