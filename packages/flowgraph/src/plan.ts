import type { Block, Link, Problem } from '@ncflow/core';
import { type Definition, type FileUse, printWarning, type RunOptions, seedSchema } from '@ncflow/core/internal';
import { readLink } from '@ncflow/link';
import { parseParams } from '@ncflow/validation';
import { registryFor } from './definitions.js';
import { type Entry, readEntry, splitEntry } from './entry.js';
import type { Flowgraph, FlowgraphOptions, FlowgraphSource } from './flowgraph.js';
import { asSource, type FlowgraphInput } from './input.js';
import { checkOutline } from './outline.js';
import { applyOverrides } from './overrides.js';
import { type Place, Problems, placed, placeIn } from './problems.js';
import { createRegistry, findBlock } from './registry.js';
import { withStandardsRead } from './standard-files.js';
import { type Node, traceStreams } from './trace.js';
import { readConnections } from './wiring.js';

export interface Plan {
  /** With settings applied, defaults filled in and names spelled the one way. */
  readonly flowgraph: Flowgraph;
  /** The flowgraph's. A source may have another. */
  readonly link?: Link;
  /** Each comes after those that feed it. A block made of blocks gives its parts, under ids such as `tx.ifft`. */
  readonly nodes: readonly Node[];
  /** The blocks that it names by type. Those inside a block that code defines come with that one. */
  readonly named: readonly Definition[];
  readonly runOptions: RunOptions;
  /** Every file that the run reads or writes. */
  readonly files: readonly FileUse[];
  readonly place: Place;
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
  const outline = checkOutline(source.flowgraph);
  const registry = registryFor(outline, createRegistry(source.blocks, options.blocks));
  const read = withStandardsRead(applyOverrides(outline, options.set ?? {}, registry), source);
  const given = read.flowgraph;
  const named = new Set<Definition>();
  function find(type: string): Block {
    const block = findBlock(registry, type);
    named.add(block.definition);
    return block;
  }
  const problems = new Problems();
  const seed = problems.attempt(() => parseParams(seedSchema, given.seed, ['seed']));
  const onWarning = warnOnce(options.onWarning, place);
  const link = problems.attempt(() => (given.link === undefined ? undefined : readLink(given.link, onWarning)));
  const entries = new Map<string, Entry>();
  for (const [id, block] of Object.entries(given.blocks)) {
    problems.attempt(
      () =>
        entries.set(
          id,
          readEntry(splitEntry(block, find), (warning) => onWarning({ ...warning, block: id })),
        ),
      id,
    );
  }
  problems.stopIfAny();

  const edges = readConnections(given, new Map([...entries].map(([id, { definition }]) => [id, definition])), problems);
  const runOptions = {
    seed,
    directory: source.directory,
    files: read.files,
    onWarning,
  };
  source.warnings?.forEach(runOptions.onWarning);
  const { nodes, files } = traceStreams(entries, edges, link, runOptions, find, problems);

  const blocks = Object.fromEntries(
    [...entries].map(([id, { definition, written }]) => [id, { type: definition.type, ...written }]),
  );
  const { $schema, version, description, definitions, connections } = given;
  const flowgraph = JSON.parse(
    JSON.stringify({ $schema, version, description, seed, link, definitions, blocks, connections }),
  );
  return { flowgraph, link, nodes, named: [...named], runOptions, files, place };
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
