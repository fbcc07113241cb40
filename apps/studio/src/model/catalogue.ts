/** Every block that the studio knows, all from the blocks' own definitions. */

import { type Block, InputError, type Problem } from '@ncflow/core';
import { type Definition, isBlock, KINDS } from '@ncflow/core/internal';
import type { Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, families, registryFor } from '@ncflow/flowgraph/internal';
import { findSpelling, type JsonSchema, jsonSchemaOf, suggest } from '@ncflow/validation';
import { pluginBlocks } from '../plugins/load.js';

export interface Listing {
  readonly definition: Definition;
  readonly schema: JsonSchema;
  readonly family: string;
  /** Why it cannot run in a browser. */
  readonly needs?: 'Node' | 'a plugin';
}

/** The build puts them in. */
declare const NODE_BLOCKS: readonly Pick<Listing, 'definition' | 'schema'>[];

const listed = (family: string, blocks: readonly Block[]): Listing[] =>
  blocks.map(({ definition, schema }) => ({ definition, schema: jsonSchemaOf(schema), family }));

const builtIn: readonly Listing[] = [
  ...Object.entries(families).flatMap(([family, all]) => listed(family, Object.values<unknown>(all).filter(isBlock))),
  ...NODE_BLOCKS.map((listing) => ({ ...listing, family: 'files', needs: 'Node' as const })),
];

export interface Catalogue {
  /** The user's own come first. */
  readonly listings: readonly Listing[];
  /** Why the flowgraph's definitions are not among them. */
  readonly faults: readonly Problem[];
}

export function catalogueFor(definitions: Flowgraph['definitions']): Catalogue {
  const own = new Map(listed('plugins', pluginBlocks).map((listing) => [listing.definition.type, listing]));
  let faults: readonly Problem[] = [];
  try {
    const registry = registryFor({ definitions }, createRegistry(pluginBlocks));
    const defined = Object.keys(definitions ?? {}).flatMap((type) => registry.get(type) ?? []);
    for (const listing of listed('definitions', defined)) own.set(listing.definition.type, listing);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults = error.problems;
  }
  return { listings: [...own.values(), ...builtIn.filter(({ definition }) => !own.has(definition.type))], faults };
}

const typesIn = (listings: readonly Listing[]): string[] => listings.map(({ definition }) => definition.type);

/** Asks whether a type that is not built in is a slip for one that is. */
export function doubtAbout(type: string): string | undefined {
  const advice = suggest(type, typesIn(builtIn));
  return advice.endsWith('?') ? `No built-in block has this type. ${advice}` : undefined;
}

/** A type that is not known is taken for a plugin's, which may have any input and output. */
export function listingOf({ listings }: Catalogue, type: string): Listing {
  const types = typesIn(listings);
  const definition = {
    type,
    description: 'A block from a plugin.',
    input: KINDS,
    output: 'same',
  } as unknown as Definition;
  return (
    listings[types.indexOf(findSpelling(type, types) ?? type)] ?? {
      definition,
      schema: {},
      family: 'files',
      needs: 'a plugin',
    }
  );
}
