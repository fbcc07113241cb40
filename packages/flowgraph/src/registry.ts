import * as chains from '@ncflow/chains';
import * as channel from '@ncflow/channel';
import * as coding from '@ncflow/coding';
import { type Block, InputError } from '@ncflow/core';
import { isBlock } from '@ncflow/core/internal';
import * as modem from '@ncflow/modem';
import * as ofdm from '@ncflow/ofdm';
import * as signal from '@ncflow/signal';
import * as sinks from '@ncflow/sinks';
import * as smoothing from '@ncflow/smoothing';
import * as sources from '@ncflow/sources';
import { findSpelling, quote, refuse, suggest } from '@ncflow/validation';
import * as nodeBlocks from '#node-blocks';

export type Registry = ReadonlyMap<string, Block>;

export const families = { sources, coding, modem, ofdm, smoothing, channel, signal, sinks, chains };

/** `imports` in package.json makes `#node-blocks` the file blocks of `io` in Node, and no blocks in a browser. */
const builtIn = [...Object.values(families), nodeBlocks]
  .flatMap((family) => Object.values<unknown>(family))
  .filter(isBlock);

/** A user's block takes the place of a built-in one of its type, so that no new release can break a plugin. */
export function createRegistry(...layers: (readonly Block[] | undefined)[]): Registry {
  const registry = new Map<string, Block>();
  for (const blocks of [builtIn, ...layers]) {
    for (const block of blocks ?? []) {
      if (!isBlock(block)) throw new InputError(`${quote(block)} is not a block. Make one with defineBlock.`);
      registry.set(block.type, block);
    }
  }
  return registry;
}

export function findBlock(registry: Registry, type: string): Block {
  const known = [...registry.keys()];
  const advice = (): string =>
    /^(plain|none)/i.test(type)
      ? 'For plain OFDM, give "bypass".'
      : `${suggest(type, known)} A block of your own needs --plugin FILE.`;
  return registry.get(findSpelling(type, known) ?? type) ?? refuse(`unknown block type ${quote(type)}. ${advice()}`);
}
