import type { BlockContext, Stream } from '@ncflow/core';

/** A block code: `k` bits of information in each block of `n`. */
export interface Code {
  /** What tells it from other codes of the same size. */
  readonly name: string;
  readonly k: number;
  readonly n: number;
  /** Fills `out` with the n bits that stand for these k. */
  encode(message: Uint8Array, out: Uint8Array): unknown;
  /** Fills `out` with the k bits that these n log-likelihood ratios most likely stand for. Positive ratios favour a 0. */
  decode(llrs: Float64Array, out: Uint8Array): unknown;
}

/**
 * The tag that runs beside the coded bits. The first k places of each block hold its message, so that errors can be
 * counted after the decoder, and the others hold `NO_BIT`. So do those of bits that only fill up the last block.
 */
export const MESSAGE_TAG = 'codedMessage';
export const NO_BIT = 2;

type Label = NonNullable<Stream['code']>;

/** Streams stay plain data, so the functions are kept beside them. */
const codes = new WeakMap<Label, Code>();

export function labelOf(code: Code): Label {
  const label = { name: code.name, k: code.k, n: code.n };
  codes.set(label, code);
  return label;
}

export const describeCode = ({ name, k, n }: Label): string => `${name} with k = ${k} and n = ${n}`;

/** The code that the encoder before this block uses. It must have whatever is `expected` of it. */
export function sentCode({ stream, refuse }: BlockContext, expected: Partial<Label> = {}): Code {
  const sent =
    (stream.code && codes.get(stream.code)) ??
    refuse('its input is not coded. Put an encoder before the mapper, or give ofdm-transmitter a "code".');
  const { name = sent.name, k = sent.k, n = sent.n } = expected;
  if (name !== sent.name || k !== sent.k || n !== sent.n)
    refuse(
      `it decodes ${describeCode({ name, k, n })}, but the transmitter sends ${describeCode(sent)}. Make them agree.`,
    );
  return sent;
}
