import { InputError } from '@ncflow/core';
import { quote, refuse, suggest } from '@ncflow/validation';
import { type BlockEntry, type Flowgraph, isObject } from './flowgraph.js';
import { takesLink } from './own-link.js';
import { findBlock, type Registry } from './registry.js';

/** A copy with that field changed. Null removes it, which brings back its default. */
function withField(object: object, field: string, value: unknown): Record<string, unknown> {
  const entries = Object.entries({ ...object, [field]: value });
  return Object.fromEntries(entries.filter(([name]) => name !== field || value !== null));
}

function changeBlock(block: unknown, field: string, value: unknown, registry: Registry): unknown {
  if (field === '') return typeof value === 'string' ? { type: value } : value;
  const entry = isObject(block) ? block : {};
  const [name, ...rest] = field.split('.');
  if (rest.length > 0) {
    const inner =
      typeof entry[name] === 'string' ? { [name === 'link' ? 'preset' : 'type']: entry[name] } : entry[name];
    if (!isObject(inner)) refuse(`${quote(name)} has no parts to set. Give it a value first.`);
    return withField(entry, name, changeBlock(inner, rest.join('.'), value, registry));
  }
  if (field !== 'type') return withField(entry, field, value);
  // The new type keeps the parameters that it shares with the old one.
  const next = findBlock(registry, String(value));
  const isShared = (name: string): boolean =>
    Object.hasOwn(next.schema.shape, name) || (name === 'link' && takesLink(next));
  return { type: value, ...Object.fromEntries(Object.entries(entry).filter(([name]) => isShared(name))) };
}

/** The parameter that holds a block which takes this field, where the outer block does not: a transmitter's scheme. */
function holderOf(block: unknown, field: string, registry: Registry): string | undefined {
  const takes = (entry: unknown): boolean | undefined => {
    const found = registry.get(String(isObject(entry) ? entry.type : entry));
    return found && Object.hasOwn(found.schema.shape, field);
  };
  if (!isObject(block) || takes(block) !== false) return undefined;
  return Object.keys(block).find((name) => takes(block[name]));
}

function applyOverride(flowgraph: Flowgraph, key: string, value: unknown, registry: Registry): Flowgraph {
  const [id, ...rest] = key.split('.');
  const field = rest.join('.');
  const { link, blocks } = flowgraph;
  if (key === 'seed' || key === 'link') return { ...flowgraph, [key]: value };
  if (id === 'link')
    return { ...flowgraph, link: withField(isObject(link) ? link : { preset: link }, field, value) as never };
  if (!Object.hasOwn(blocks, id))
    refuse(`no block has the id ${quote(id)}. ${suggest(id, [...Object.keys(blocks), 'link'])}`);
  const holder = holderOf(blocks[id], field, registry);
  if (holder) refuse(`${quote(field)} belongs to the block in ${quote(holder)}. Set ${id}.${holder}.${field}.`);
  // A source with no link of its own starts from the flowgraph's.
  const inherits =
    field.startsWith('link.') && isObject(blocks[id]) && takesLink(findBlock(registry, String(blocks[id].type)));
  const block = inherits ? { ...blocks[id], link: blocks[id].link ?? link } : blocks[id];
  return { ...flowgraph, blocks: { ...blocks, [id]: changeBlock(block, field, value, registry) as BlockEntry } };
}

export function applyOverrides(
  flowgraph: Flowgraph,
  set: Readonly<Record<string, unknown>>,
  registry: Registry,
): Flowgraph {
  return Object.entries(set).reduce((changed, [key, value]) => {
    try {
      return applyOverride(changed, key, value, registry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map((problem) => ({ ...problem, file: `setting ${key}` })));
    }
  }, flowgraph);
}

/** Settings apply in order, so one that is given again moves to the end. */
export function mergeSettings(...lists: readonly Readonly<Record<string, unknown>>[]): Record<string, unknown> {
  const merged = new Map<string, unknown>();
  for (const [key, value] of lists.flatMap((list) => Object.entries(list))) {
    merged.delete(key);
    merged.set(key, value);
  }
  return Object.fromEntries(merged);
}
