/** What each block made of the defaults that depend on its stream. */
import type { Params } from '@ncflow/core/internal';
import type { Plan } from '@ncflow/flowgraph/internal';

/** By id, as in `tx.scheme` for a part. The type tells these from the values of a block that has since been swapped. */
export type Settled = ReadonlyMap<string, { readonly type: string; readonly values?: Params }>;

export const settledIn = ({ nodes }: Plan): Settled =>
  new Map(nodes.map(({ id, definition: { type }, settled }) => [id, { type, values: settled }]));
