/** Every block that the studio knows, all from the blocks' own definitions. */
import { type Definition, isBlock } from '@ncflow/core/internal';
import { families } from '@ncflow/flowgraph/internal';
import { findSpelling, type JsonSchema, jsonSchemaOf, suggest } from '@ncflow/validation';

export interface Listing {
  readonly definition: Definition;
  readonly schema: JsonSchema;
  readonly family: string;
  /** Why it cannot run in a browser. */
  readonly needs?: 'Node' | 'a plugin';
}

/** The build puts them in. */
declare const NODE_BLOCKS: readonly Pick<Listing, 'definition' | 'schema'>[];

export const catalogue: readonly Listing[] = [
  ...Object.entries(families).flatMap(([family, exported]) =>
    Object.values<unknown>(exported)
      .filter(isBlock)
      .map(({ definition, schema }) => ({ definition, schema: jsonSchemaOf(schema), family })),
  ),
  ...NODE_BLOCKS.map((listing) => ({ ...listing, family: 'files', needs: 'Node' as const })),
];

const types = catalogue.map(({ definition }) => definition.type);

/** Asks whether a type that is not built in is a slip for one that is. */
export function doubtAbout(type: string): string | undefined {
  const advice = suggest(type, types);
  return advice.endsWith('?') ? `No built-in block has this type. ${advice}` : undefined;
}

/** A type that is not built in is taken for a plugin's, which may have any input and output. */
export function listingOf(type: string): Listing {
  const input = ['bits', 'subcarriers', 'symbols', 'samples'];
  const definition = { type, description: 'A block from a plugin.', input, output: 'same' } as unknown as Definition;
  return (
    catalogue[types.indexOf(findSpelling(type, types) ?? type)] ?? {
      definition,
      schema: {},
      family: 'files',
      needs: 'a plugin',
    }
  );
}
