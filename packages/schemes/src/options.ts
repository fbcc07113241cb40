import type { LinkSpec } from '@ncflow/core';
import type { BlockEntry, Flowgraph, FlowgraphOptions, FlowgraphSource } from '@ncflow/flowgraph';
import type { SweepOptions } from '@ncflow/sweep';

export type Sought = 'back-off' | 'bits' | 'blocks';

/** What schemes are tried on. Those among `blocks` and `definitions` are tried with the built-in ones. */
export interface StudyOptions extends Pick<FlowgraphOptions, 'blocks' | 'onWarning'>, Pick<Flowgraph, 'definitions'> {
  /** With a `standard`, schemes are put to its test. A preset is oversampled as far as the question needs. */
  readonly link: LinkSpec;
  /** What every scheme goes through, such as a peak reducer, a DAC and an amplifier: blocks by id, in their order. */
  readonly hardware?: Readonly<Record<string, BlockEntry>>;
  /** To find for each scheme: the least `back-off`, the fewest DAC `bits`, or the most resource `blocks` that pass. */
  readonly find?: readonly Sought[];
  /** By default, `eva-channel`. `bypass` is no channel. */
  readonly channel?: BlockEntry;
  /** Where the adjacent channels lie: the parameters of `aclr-sink`. */
  readonly bands?: { readonly bandwidthHz?: number; readonly offsetHz?: number; readonly [parameter: string]: unknown };
  readonly seed?: number;
  /** How many threads. By default, one for each core. */
  readonly workers?: number;
  /** @internal How many symbols a file sends. */
  readonly testSymbols?: number;
  /** @internal Where the user's own blocks come from. */
  readonly origin?: Pick<FlowgraphSource, 'modules' | 'directory'>;
  /** @internal Wraps each long step, to show its progress. */
  track?<Result>(label: string, work: (onProgress: SweepOptions['onProgress']) => Promise<Result>): Promise<Result>;
}

/** Which schemes `compare` tries, and on what. */
export interface CompareOptions extends StudyOptions {
  /** By default, the settings that each scheme declares. Plain OFDM always comes first. */
  readonly schemes?: readonly BlockEntry[];
  /** Also gives each scheme's loss with NR's LDPC code at this rate, at block error rates of 10% and 1%. */
  readonly codeRate?: number;
  /** Where the loss in Eb/N0 is taken. By default, 1e-3. */
  readonly targetBer?: number;
  /** How many samples early the early FFT window is. By default, 3/4 of the CP. */
  readonly advance?: number;
  /** How many to simulate. By default 3000, or more for a low target. */
  readonly symbols?: number;
}

/** The target that `design` must meet, and on what. */
export interface DesignOptions extends StudyOptions {
  /** It needs an ACLR, a mask, or a standard on the link. */
  readonly target?: {
    /** The least, on the worse side. */
    readonly aclrDb?: number;
    /** As `psd-sink` takes it: [[offsetHz, dBr], …]. */
    readonly mask?: unknown;
    /** The most, after the channel and with a plain receiver. */
    readonly evmPercent?: number;
  };
  /** How many samples early the receiver's FFT window is. */
  readonly advance?: number;
  /** How many to simulate. Through hardware or for a standard, 1000 by default. */
  readonly symbols?: number;
}
