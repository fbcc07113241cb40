/** The blocks made of blocks that a flowgraph defines in JSON. */
import { type Block, type Kind, z } from '@ncflow/core';
import { type Definition, inputPorts, isSink, KINDS, type Params, type Parts, type Step } from '@ncflow/core/internal';
import { defineBlock } from '@ncflow/core/kit';
import { quote, refuse, suggest } from '@ncflow/validation';
import { type Find, splitEntry } from './entry.js';
import { type Flowgraph, isObject } from './flowgraph.js';
import { checkIds } from './outline.js';
import { Problems, placed } from './problems.js';
import { findBlock, type Registry } from './registry.js';
import { flowOrder, readConnections } from './wiring.js';

type Written = NonNullable<Flowgraph['definitions']>[string];

const [INLET, OUTLET] = [{ output: 'samples' }, { input: KINDS as readonly Kind[] }] as Definition[];

function substitute(value: unknown, resolve: (name: string) => unknown): unknown {
  if (typeof value === 'string') return /^\$\w+$/.test(value) ? resolve(value.slice(1)) : value;
  if (Array.isArray(value)) return value.map((item) => substitute(item, resolve));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, substitute(item, resolve)]));
}

function checkReferences({ params = {}, blocks }: Written): void {
  const unused = new Set(Object.keys(params));
  for (const [id, entry] of Object.entries(blocks)) {
    substitute(entry, (name) => {
      if (!Object.hasOwn(params, name))
        refuse(`"$${name}" is none of its "params". ${suggest(name, Object.keys(params))}`, 'blocks', id);
      unused.delete(name);
    });
  }
  for (const name of unused)
    refuse(`no block inside uses it. Write "$${name}" for a value, or remove it.`, 'params', name);
}

/** The ports count as blocks while the connections are checked. */
function partsOf({ blocks, connections, sideInputs = [] }: Written, params: Params, find: Find): Parts {
  const uses = new Map(
    Object.entries(blocks).map(([id, written]) => {
      const entry = substitute(written, (name) => params[name]);
      try {
        return [id, splitEntry(typeof entry === 'string' ? { type: entry } : entry, find)];
      } catch (error) {
        throw placed(error, (problem) => ({
          ...problem,
          path: problem.path?.[0] === 'definitions' ? problem.path : ['blocks', id],
        }));
      }
    }),
  );
  const names = new Set(connections.flat());
  const definitions = new Map([
    ...[...(names.has('in') ? ['in'] : []), ...sideInputs].map((name) => [name, INLET] as const),
    ...[...uses].map(([id, { block }]) => [id, block.definition] as const),
    ...(names.has('out') ? [['out', OUTLET] as const] : []),
  ]);
  const edges = readConnections({ connections }, definitions, new Problems());
  const steps = flowOrder(edges).flatMap((id): Step[] => {
    const inputs = Object.fromEntries(edges.filter(({ to }) => to === id).map(({ port, from }) => [port, from]));
    const use = uses.get(id);
    return use ? [{ id, ...use, inputs }] : [];
  });
  const output = edges.find(({ to }) => to === 'out')?.from;
  const sink = steps.find(({ block }) => isSink(block.definition));
  if (output && sink)
    refuse('a block with an output has no place for a result. Move this sink outside.', 'blocks', sink.id);
  return { steps, output };
}

function kindsInto(name: string, { steps }: Parts): readonly Kind[] | undefined {
  const ports = steps.flatMap(({ block, inputs }) =>
    inputPorts(block.definition).filter((port) => inputs[port.name] === name),
  );
  return ports.length > 0 ? ports[0].kinds : undefined;
}

function kindFrom(id: string, parts: Parts): Kind | 'same' {
  const step = parts.steps.find((each) => each.id === id);
  const output = step?.block.definition.output ?? 'same';
  return step && output === 'same' ? kindFrom(step.inputs.in, parts) : output;
}

function define(type: string, written: Written, find: Find): Block {
  const { description = '', params = {}, sideInputs = [], scheme } = written;
  checkIds(written.blocks, ['in', 'out', ...sideInputs]);
  checkReferences(written);
  const declared = Object.entries(params);
  const usual = partsOf(written, Object.fromEntries(declared.map(([name, param]) => [name, param.default])), find);
  const schemas = declared.map(([name, { default: fallback, ...meta }]) => [
    name,
    (fallback === undefined ? z.unknown().optional() : z.unknown().default(fallback)).meta(meta),
  ]);
  const sides = sideInputs.map((name) => [name, { kind: kindsInto(name, usual)?.[0] ?? 'samples' }]);
  const block: Block = defineBlock({
    type,
    description,
    input: kindsInto('in', usual),
    output: usual.output && kindFrom(usual.output, usual),
    sideInputs: Object.fromEntries(sides),
    params: Object.fromEntries(schemas),
    scheme,
    compose: () => refuse('a block that JSON defines serves only in its flowgraph.'),
  } as never);
  block.definition.parts = (given, findAny) => partsOf(written, given, findAny);
  return block;
}

/** The known blocks with the flowgraph's own, which take the place of others of their types. */
export function registryFor({ definitions = {} }: Pick<Flowgraph, 'definitions'>, known: Registry): Registry {
  const registry = new Map(known);
  const [waiting, open] = [new Set(Object.keys(definitions)), new Set<string>()];
  function find(type: string): Block {
    if (open.has(type)) refuse(`${quote(type)} cannot be made of itself.`);
    if (waiting.delete(type)) {
      open.add(type);
      try {
        registry.set(type, define(type, definitions[type], find));
      } catch (error) {
        throw placed(error, ({ block, path = [], ...problem }) => ({
          ...problem,
          path: path[0] === 'definitions' ? path : ['definitions', type, ...(block ? ['blocks', block] : []), ...path],
        }));
      }
      open.delete(type);
    }
    return findBlock(registry, type);
  }
  for (const type of Object.keys(definitions)) find(type);
  return registry;
}
