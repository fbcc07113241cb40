import type { Block, Stream } from '@ncflow/core';
import type { WiredBlock } from '@ncflow/core/internal';

/** One block on the way from a source to a sink. */
export interface Stage extends WiredBlock {
  /** What it gives, or for a sink what it takes. */
  readonly stream: Stream;
  readonly isIdle?: boolean;
  /** Present if it may end its stream early. */
  readonly isDone?: boolean;
}

/** A user's block may have the type of a built-in one, and do something else. */
export const isA = (stage: Stage | undefined, ...blocks: Block[]): boolean =>
  !!stage?.definition.isBuiltIn && blocks.some(({ type }) => type === stage.definition.type);

export const nameOf = ({ id, definition }: Stage): string =>
  id === definition.type ? `"${id}"` : `"${id}" (${definition.type})`;

/** Analysis has no answer, and the message says why. The flowgraph itself is sound. */
export class NoExactForm extends Error {}

export function giveUp(reason: string): never {
  throw new NoExactForm(reason);
}
