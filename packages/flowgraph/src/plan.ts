import { type Link, type Problem, z } from '@ncflow/core';
import { type FileUse, type Params, printWarning, type RunOptions, seedSchema } from '@ncflow/core/internal';
import { readLink } from '@ncflow/link';
import { parseParams, quote, refuse } from '@ncflow/validation';
import { type Flowgraph, type FlowgraphOptions, type FlowgraphSource, isObject } from './flowgraph.js';
import { asSource, type FlowgraphInput } from './input.js';
import { checkOutline } from './outline.js';
import { applyOverrides } from './overrides.js';
import { type Place, Problems, placed, placeIn } from './problems.js';
import { createRegistry, findBlock, type Registry } from './registry.js';
import { type Entry, type Node, traceStreams } from './trace.js';
import { readConnections } from './wiring.js';

export interface Plan {
  /** With settings applied, defaults filled in and names spelled the one way. */
  readonly flowgraph: Flowgraph;
  readonly link?: Link;
  /** Each comes after those that feed it. */
  readonly nodes: readonly Node[];
  readonly runOptions: RunOptions;
  /** Every file that the run reads or writes. */
  readonly files: readonly FileUse[];
  readonly place: Place;
}

/** A value that its schema has transformed stays as given, or the next reading would transform it again. */
function asWritten(shape: z.ZodRawShape, params: Params, given: Params): Params {
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => {
      const again = z.safeParse(shape[name], value);
      return [name, again.success && JSON.stringify(again.data) === JSON.stringify(value) ? value : given[name]];
    }),
  );
}

function readBlock(entry: unknown, registry: Registry): Entry {
  if (!isObject(entry)) refuse(`expected an object such as { "type": "mapper" }, not ${quote(entry)}.`);
  const { type, ...given } = entry;
  if (typeof type !== 'string') refuse('it has no "type". Give one, such as "mapper"; `ncflow blocks` lists them.');
  const { definition, schema } = findBlock(registry, type);
  const params = parseParams(schema, given);
  return { definition, params, written: asWritten(schema.shape, params, given) };
}

/** Checking and running both start each kernel, and the user should hear each warning once. */
export function warnOnce(
  onWarning: (warning: Problem) => void = printWarning,
  place: Place = (warning) => warning,
): (warning: Problem) => void {
  const heard = new Set<string>();
  return (warning) => {
    const key = JSON.stringify(warning);
    if (!heard.has(key)) onWarning(place(warning));
    heard.add(key);
  };
}

function plan(source: FlowgraphSource, options: FlowgraphOptions, place: Place): Plan {
  const registry = createRegistry(source.blocks, options.blocks);
  const given = applyOverrides(checkOutline(source.flowgraph), options.set ?? {}, registry);
  const problems = new Problems();
  const seed = problems.attempt(() => parseParams(seedSchema, given.seed, ['seed']));
  const onWarning = warnOnce(options.onWarning, place);
  const link = problems.attempt(() => (given.link === undefined ? undefined : readLink(given.link, onWarning)));
  const entries = new Map<string, Entry>();
  for (const [id, block] of Object.entries(given.blocks)) {
    problems.attempt(() => entries.set(id, readBlock(block, registry)), id);
  }
  problems.stopIfAny();

  const edges = readConnections(given, new Map([...entries].map(([id, { definition }]) => [id, definition])), problems);
  const runOptions = {
    seed,
    directory: source.directory,
    files: source.files,
    onWarning,
  };
  source.warnings?.forEach(runOptions.onWarning);
  const { nodes, files } = traceStreams(entries, edges, link, runOptions, problems);

  const blocks = Object.fromEntries(
    [...entries].map(([id, { definition, written }]) => [id, { type: definition.type, ...written }]),
  );
  const { $schema, version, description, connections } = given;
  const flowgraph = JSON.parse(JSON.stringify({ $schema, version, description, seed, link, blocks, connections }));
  return { flowgraph, link, nodes, runOptions, files, place };
}

export function planFlowgraph(input: FlowgraphInput, options: FlowgraphOptions = {}): Plan {
  const source = asSource(input);
  const place = placeIn(source, options.set);
  try {
    return plan(source, options, place);
  } catch (error) {
    throw placed(error, place);
  }
}

/** Throws an `InputError` that lists what is wrong, or returns the flowgraph with every default filled in. */
export function checkFlowgraph(input: FlowgraphInput, options?: FlowgraphOptions): Flowgraph {
  return planFlowgraph(input, options).flowgraph;
}
