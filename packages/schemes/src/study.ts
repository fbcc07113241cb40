/** What `compare` and `design` share: the schemes that are known, and what they are tried on. */
import type { Problem } from '@ncflow/core';
import type { BlockEntry, Flowgraph, FlowgraphSource } from '@ncflow/flowgraph';
import { createRegistry, findBlock, type Plan, type Registry, registryFor, warnOnce } from '@ncflow/flowgraph/internal';
import type { StudyOptions } from './options.js';

export interface Study {
  readonly channel: BlockEntry;
  /** @internal */
  readonly track: NonNullable<StudyOptions['track']>;
  readonly aclr: BlockEntry;
  readonly registry: Registry;
  onWarning(warning: Problem): void;
  /** The flowgraph, with the user's own blocks known to it. */
  withOwnBlocks(flowgraph: Flowgraph): FlowgraphSource;
}

export interface LeftOut {
  readonly label: string;
  readonly reason: string;
}

export function studyOf({ channel, bands, blocks, definitions, origin, onWarning, track }: StudyOptions): Study {
  return {
    channel: channel ?? { type: 'eva-channel' },
    aclr: { type: 'aclr-sink', ...bands },
    registry: registryFor({ definitions }, createRegistry(blocks)),
    onWarning: warnOnce(onWarning),
    track: track ?? ((_, work) => work(undefined)),
    withOwnBlocks: (flowgraph) => ({
      ...origin,
      blocks,
      flowgraph: { ...flowgraph, ...(definitions && { definitions }) },
    }),
  };
}

/** A scheme with a `profile` parameter is designed for the channel's echoes, unless it names its own. */
export function fittedTo({ channel, registry }: Study, scheme: BlockEntry): BlockEntry {
  const { shape } = findBlock(registry, scheme.type).schema;
  if (channel.type !== 'tdl-channel' || !shape.profile || 'profile' in scheme) return scheme;
  const echoes = ['profile', 'delaySpreadNs'].filter((name) => shape[name] && channel[name] !== undefined);
  return { ...scheme, ...Object.fromEntries(echoes.map((name) => [name, channel[name]])) };
}

export const isWithin = (id: string, part?: string): boolean => part?.split('.')[0] === id;

/** Real multiplications a symbol of a block, or of all its parts. Null if one does not state them. */
export function operationsOf({ nodes }: Plan, id: string): number | null {
  const parts = nodes.filter((node) => isWithin(id, node.id) && !node.isIdle);
  const total = parts.reduce((sum, { operations = Number.NaN }) => sum + operations, 0);
  return Number.isNaN(total) ? null : total;
}
