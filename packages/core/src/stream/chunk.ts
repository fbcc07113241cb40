import type { ComplexMatrix } from '@ncflow/dsp';
import type { Link } from '@ncflow/link';

/**
 * What a stream holds for each OFDM symbol.
 * - `bits`: `link.bitsPerSymbol` bytes, each 0 or 1.
 * - `soft-bits`: for each of those bits, ln(P(0) / P(1)): its log-likelihood ratio.
 * - `subcarriers`: one complex point for each used subcarrier, ascending.
 * - `symbols`: `link.fftSize` complex samples, without CP.
 * - `samples`: the CP, then the symbol. This is the signal on the air.
 */
export type Kind = 'bits' | 'soft-bits' | 'subcarriers' | 'symbols' | 'samples';

export const KINDS = ['bits', 'soft-bits', 'subcarriers', 'symbols', 'samples'] as const;

/** Complex values are interleaved: re, im, re, im… */
export type Data<K extends Kind> = K extends 'bits' ? Uint8Array : Float64Array;

/** An array for the block to fill and return. It may hold anything. */
export type Allocate = <K extends Kind>(kind: K, length: number) => Data<K>;

/** What later blocks need to know of a chunk's symbols. Each array holds equally much for every symbol. */
export interface Tags {
  /** The bits that were sent. */
  readonly bits?: Uint8Array;
  /** The constellation points that were sent. */
  readonly points?: Float64Array;
  /** The points that went into the IFFT. It lasts only while the samples are still their plain transform. */
  readonly ifftPoints?: Float64Array;
  /** The channel's response on each used subcarrier. */
  readonly response?: Float64Array;
  /** What the receiver takes that response to be, from the pilots. */
  readonly estimate?: Float64Array;
  /** How many bits at the end of the chunk's last symbol only fill it up. */
  readonly paddingBits?: number;
  /** A tag of your own. */
  readonly [name: string]: Float64Array | Uint8Array | number | undefined;
}

export type TagName = 'bits' | 'points' | 'ifftPoints' | 'response' | 'estimate';
/** Editors offer the built-in names, and any other will do. */
export type AnyTagName = TagName | (string & {});

/** What holds for every chunk on one connection. It is known before anything runs. */
export interface Stream {
  readonly kind: Kind;
  /** Absent only for samples with no known symbols in them, such as a recording. */
  readonly link?: Link;
  readonly sampleRateHz: number;
  /** The tags that its chunks carry. */
  readonly tags: readonly TagName[];
  /** Under fading, how many symbols go by between independent draws of the channel. */
  readonly coherenceSymbols?: number;
  /** The variance of the noise added so far, per complex sample and per subcarrier alike, and how it was set. */
  readonly noise?: { readonly variance: number; readonly convention: string };
  /** Whether the points have been divided by the channel's `estimate`, or else its `response`. */
  readonly isEqualized?: boolean;
  /** The code that its bits are in, from an encoder up to its decoder: `k` bits of information in each block of `n`. */
  readonly code?: { readonly name: string; readonly k: number; readonly n: number };
  /** After a decoder, the code that its bits were in. */
  readonly decoded?: Stream['code'];
  /** @internal The σ² of an MMSE equaliser, which has shrunk each point by |H|² / (|H|² + σ²). */
  readonly mmseVariance?: number;
  /** @internal The share of white noise on the samples that the receiver's window lets through. */
  readonly noiseGain?: number;
  /** @internal The first block after which the effect of noise can only be simulated, and why. */
  readonly noiseBarrier?: { readonly type: string; readonly reason: string };
  /** @internal The delays that blocks have declared so far, in all. */
  readonly delaySeconds?: number;
  /** @internal The power that the FFT finds in a point of unit power, once resampling has changed its size. */
  readonly pointPower?: number;
  /** @internal Its source never stops. */
  readonly isEndless?: boolean;
  /** @internal Of the latest channel, if its Rayleigh gains are drawn for each symbol: its whole delays, and powers. */
  readonly blockFading?: { readonly delays: readonly number[]; readonly powers: readonly number[] };
  /** @internal The least RMS delay spread of the fading so far. The less it is, the more subcarriers fade together. */
  readonly delaySpreadSeconds?: number;
  /** An orthonormal basis of what a precoder overwrote, for each symbol of the CP pattern. `nc-recovery` reads it. */
  readonly projection?: readonly ComplexMatrix[];
  /** That precoder treats each symbol alone, and so changes the first one too. */
  readonly isMemoryless?: boolean;
  /** @internal How many subcarriers a scheme takes besides those of the data. */
  readonly extraCarriers?: number;
}

/** What a kernel returns. `{ ...chunk, data }` is one. */
export interface Batch<K extends Kind = Kind> {
  readonly data: Data<K>;
  /** How many whole symbols `data` holds. It is 0 for samples that belong to no symbol, such as a closing tail. */
  readonly symbolCount: number;
  /** The index of the first. By default, the one after the previous batch's last. */
  readonly firstSymbol?: number;
  readonly tags?: Tags;
}

/** A batch of symbols on its way between blocks. Treat it as read-only: other blocks may hold it too. */
export interface Chunk<K extends Kind = Kind> extends Batch<K> {
  readonly kind: K;
  readonly stream: Stream;
  readonly firstSymbol: number;
  readonly tags: Tags;
}

/** These tags and more. Prefer it to `{ ...tags, more }`, which Node 20 makes slow. */
export const withTags = (tags: Tags, more: Tags): Tags => Object.assign({}, tags, more);

/** The length of the array that holds that run of symbols. */
export function dataLength(kind: Kind, link: Link, firstSymbol: number, symbolCount: number): number {
  if (kind === 'samples') return 2 * link.sampleCount(firstSymbol, symbolCount);
  if (kind === 'bits' || kind === 'soft-bits') return symbolCount * link.bitsPerSymbol;
  return 2 * symbolCount * (kind === 'symbols' ? link.fftSize : link.carriers.length);
}

/** A view of the chunk's symbols from `start` up to `end`, counted from its first. */
export function sliceSymbols<K extends Kind>(chunk: Chunk<K>, start: number, end: number): Chunk<K> {
  const { kind, stream, firstSymbol, symbolCount } = chunk;
  if (!stream.link || (start === 0 && end === symbolCount)) return chunk;
  const [from, to] = [start, end].map((count) => dataLength(kind, stream.link as Link, firstSymbol, count));
  const tags = withTags(chunk.tags, end === symbolCount ? {} : { paddingBits: 0 }) as Record<string, Tags[string]>;
  for (const [name, tag] of Object.entries(chunk.tags)) {
    if (!ArrayBuffer.isView(tag)) continue;
    const stride = tag.length / symbolCount;
    tags[name] = tag.subarray(start * stride, end * stride);
  }
  const data = chunk.data.subarray(from, to) as Data<K>;
  return { kind, stream, data, tags, firstSymbol: firstSymbol + start, symbolCount: end - start };
}
