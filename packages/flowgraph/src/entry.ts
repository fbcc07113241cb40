import { type Block, type Link, type LinkSpec, type Problem, z } from '@ncflow/core';
import type { Definition, Params, Step } from '@ncflow/core/internal';
import { readLink } from '@ncflow/link';
import { parseParams, quote, refuse } from '@ncflow/validation';
import { isObject } from './flowgraph.js';
import { takesLink } from './own-link.js';

/** A block with its parameters checked. */
export interface Entry {
  readonly definition: Definition;
  readonly params: Params;
  /** A source's own, in place of the flowgraph's. */
  readonly link?: Link;
  /** The parameters as a flowgraph holds them: reading these gives `params`. */
  readonly written: Params;
}

export type Find = (type: string) => Block;

/** The block that JSON names, and the parameters that it gives. */
export function splitEntry(entry: unknown, find: Find): { block: Block; params: Params } {
  if (!isObject(entry)) refuse(`expected an object such as { "type": "mapper" }, not ${quote(entry)}.`);
  const { type, ...params } = entry;
  if (typeof type !== 'string') refuse('it has no "type". Give one, such as "mapper"; `ncflow blocks` lists them.');
  return { block: find(type), params };
}

export function readEntry(use: Pick<Step, 'block' | 'params' | 'link'>, onWarning?: (warning: Problem) => void): Entry {
  const { definition, schema } = use.block;
  const { link: spec, ...rest } = use.params;
  const given = takesLink(use.block) ? rest : use.params;
  const link = takesLink(use.block) && spec != null ? readLink(spec as LinkSpec, onWarning) : use.link;
  const params = parseParams(schema, given);
  // A value that its schema has transformed stays as given, or the next reading would transform it again.
  const written = Object.entries(params).map(([name, value]) => {
    const again = z.safeParse(schema.shape[name], value);
    return [name, again.success && JSON.stringify(again.data) === JSON.stringify(value) ? value : given[name]];
  });
  return { definition, params, link, written: Object.fromEntries([...written, ...(link ? [['link', link]] : [])]) };
}
