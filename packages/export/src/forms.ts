/** The few forms that every exported block comes down to. */
import type { Transition } from '@ncflow/core';
import type { Role } from '@ncflow/core/internal';
import type { Node } from '@ncflow/flowgraph/internal';

export type Form =
  | ({ readonly is: 'transition' } & Transition)
  | Extract<Role, { is: 'precoder' | 'cross-fade' | 'filter' | 'clipping' }>;

/** What a block says that it does. `before` is the block that feeds it. */
export function formOf({ role, transition, stream }: Node, before?: Node): Form | undefined {
  if (transition) return { ...transition, is: 'transition' };
  if (role?.is === 'precoder' || role?.is === 'cross-fade' || role?.is === 'filter' || role?.is === 'clipping')
    return role;
  const { kind, projection, isMemoryless } = stream;
  const projects = kind === 'subcarriers' && isMemoryless && projection !== before?.stream.projection;
  return projects && projection ? { is: 'precoder', measures: projection } : undefined;
}
