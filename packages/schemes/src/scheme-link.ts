/** A link in the paper's style, with an empty place wherever a scheme may go. */
import type { Block, LinkSpec } from '@ncflow/core';
import { inputPorts } from '@ncflow/core/internal';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, findBlock } from '@ncflow/flowgraph/internal';
import { refuse } from '@ncflow/validation';

/** Blocks by id, in the order of flow. */
export type Chain = Readonly<Record<string, BlockEntry>>;

export interface Scheme {
  readonly label: string;
  /** Plain OFDM has none. */
  readonly block?: BlockEntry;
  /** What the receiver does between the equaliser and the demapper. */
  readonly recovery?: BlockEntry;
}

const EMPTY = { type: 'bypass' };

const transmitter: Chain = {
  bits: { type: 'bit-source' },
  map: { type: 'mapper' },
  precode: EMPTY,
  ifft: { type: 'ifft' },
  cp: { type: 'cp-insert' },
  smooth: EMPTY,
};

export const throughEva: Chain = { channel: { type: 'eva-channel' }, demod: { type: 'fft-demod' } };

export const receiver: Chain = {
  equalize: { type: 'equalizer' },
  recover: EMPTY,
  demap: { type: 'demapper' },
  ber: { type: 'ber-sink' },
};

/** The transmitter, then `trunk`, and from its end each of `branches`. */
export function schemeLink(link: LinkSpec, trunk: Chain, branches: readonly Chain[] = []): Flowgraph {
  const ids = Object.keys({ ...transmitter, ...trunk });
  return {
    link,
    blocks: Object.assign({}, transmitter, trunk, ...branches),
    connections: [ids, ...branches.map((branch) => [ids[ids.length - 1], ...Object.keys(branch)])],
  };
}

/** Its id in a `schemeLink`: after cp-insert if it takes samples, and before ifft if it takes subcarriers. */
export function placeOf({ type }: BlockEntry, blocks?: readonly Block[]): 'smooth' | 'precode' {
  const kinds = inputPorts(findBlock(createRegistry(blocks), type).definition)[0]?.kinds ?? [];
  if (kinds.includes('samples')) return 'smooth';
  return kinds.includes('subcarriers')
    ? 'precode'
    : refuse(`${type} is no scheme: it must take subcarriers or samples.`);
}

/** The settings that put a scheme in a `schemeLink`, for `set` or as one of a sweep's `cases`. */
export function schemeSettings({ block, recovery }: Scheme, blocks?: readonly Block[]): Chain {
  return { ...(block && { [placeOf(block, blocks)]: block }), ...(recovery && { recover: recovery }) };
}

/** The scheme, designed for the channel's echoes if it is one that takes them into account. */
export function fittedTo({ type, profile, delaySpreadNs }: BlockEntry, scheme: BlockEntry): BlockEntry {
  if (type !== 'tdl-channel' || scheme.type !== 'optimal-smoother' || profile === undefined) return scheme;
  return { ...scheme, profile, ...(delaySpreadNs === undefined ? {} : { delaySpreadNs }) };
}
