/** A link in the paper's style, with an empty place wherever a scheme may go. */
import type { LinkSpec } from '@ncflow/core';
import type { BlockEntry, Flowgraph } from '@ncflow/flowgraph';
import { createRegistry, placeOfScheme, type Registry } from '@ncflow/flowgraph/internal';
import type { Code } from './coded-loss.js';

/** Blocks by id, in the order of flow. */
export type Chain = Readonly<Record<string, BlockEntry>>;

export interface Scheme {
  readonly label: string;
  /** Plain OFDM has none. */
  readonly block?: BlockEntry;
  /** What the receiver does between the equaliser and the demapper. */
  readonly recovery?: BlockEntry;
}

export const EMPTY = { type: 'bypass' };

/** Blocks that every scheme goes through, by the kind of stream that they take. */
export type Hardware = Partial<Record<keyof typeof ID_OF_PLACE, Chain>>;

/** A scheme has the last word on the subcarriers, and the first on the symbols and samples. */
const transmitterWith = ({ subcarriers, symbols, samples }: Hardware): Chain => ({
  bits: { type: 'bit-source' },
  map: { type: 'mapper' },
  ...subcarriers,
  precode: EMPTY,
  ifft: { type: 'ifft' },
  shape: EMPTY,
  ...symbols,
  cp: { type: 'cp-insert' },
  smooth: EMPTY,
  ...samples,
});

export const throughEva: Chain = { channel: { type: 'eva-channel' }, demod: { type: 'fft-demod' } };

export const throughNoisyEva: Chain = { channel: throughEva.channel, noise: { type: 'awgn' }, demod: throughEva.demod };

export const receiver: Chain = {
  equalize: { type: 'equalizer' },
  recover: EMPTY,
  demap: { type: 'demapper' },
  ber: { type: 'ber-sink' },
};

/** The transmitter, then `trunk`, and from its end each of `branches`. Those that begin with the same ids share them. */
export function schemeLink(
  link: LinkSpec,
  trunk: Chain,
  branches: readonly Chain[] = [],
  hardware: Hardware = {},
): Flowgraph {
  const transmitter = transmitterWith(hardware);
  const ids = Object.keys({ ...transmitter, ...trunk });
  const blocks = { ...transmitter, ...trunk };
  const connections = [ids];
  for (const branch of branches) {
    const path = [ids[ids.length - 1], ...Object.keys(branch)];
    connections.push(path.slice(path.findIndex((id) => !Object.hasOwn(blocks, id)) - 1));
    Object.assign(blocks, branch);
  }
  return { link, blocks, connections };
}

/** The link with NR's LDPC code around it. Its source and its demapper have the ids of a `schemeLink`. */
export function withCode({ blocks, connections, ...rest }: Flowgraph, { k, n }: Code): Flowgraph {
  const coding = {
    encode: { type: 'ldpc-encoder', k, n },
    demap: { type: 'soft-demapper' },
    decode: { type: 'ldpc-decoder' },
  };
  const following = new Map([
    ['bits', 'encode'],
    ['demap', 'decode'],
  ]);
  return {
    ...rest,
    blocks: { ...blocks, ...coding },
    connections: connections.map((chain) => chain.flatMap((id) => [id, following.get(id) ?? []].flat())),
  };
}

const ID_OF_PLACE = { subcarriers: 'precode', symbols: 'shape', samples: 'smooth' };

/** Its id in a `schemeLink`. */
export const idOf = ({ type }: BlockEntry, registry: Registry = createRegistry()): string =>
  ID_OF_PLACE[placeOfScheme(registry, type)];

/** The settings that put a scheme in a `schemeLink`, for `set` or as one of a sweep's `cases`. */
export function schemeSettings({ block, recovery }: Scheme, registry?: Registry): Chain {
  return { ...(block && { [idOf(block, registry)]: block }), ...(recovery && { recover: recovery }) };
}
