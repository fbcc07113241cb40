/** One limit of a standard, and how the signal stands against it. */
export interface LimitResult {
  readonly test: 'mask' | 'aclr' | 'evm';
  readonly name: string;
  readonly status: 'pass' | 'fail' | 'not tested';
  /** Why it was not tested. */
  readonly reason?: string;
  /** At the worst point. It is negative if the limit is broken. */
  readonly marginDb?: number;
  readonly measured?: number;
  readonly limit?: number;
  readonly unit?: 'dBm' | 'dBr' | 'dB' | '%';
  /** The worst point of a mask or a neighbour, from the channel's centre. */
  readonly worstHz?: number;
  /** The worse end of the EVM window, as `fft-demod`'s `advance`. */
  readonly worstAdvance?: number;
}

/** What an analyser shows: at each frequency, the power in that segment's filter. */
export interface Trace {
  readonly unit: 'dBm' | 'dBr';
  readonly frequencyHz: readonly number[];
  readonly levelDb: readonly number[];
  /** Null within the channel. */
  readonly limitDb: readonly (number | null)[];
}

/** What `conformance-sink` gives: the verdict, and the margin to each limit. */
export interface ConformanceResult {
  /** No limit is broken, and the mask, the first neighbours and the EVM could be measured. */
  readonly passes: boolean;
  readonly standard: string;
  readonly powerDbm?: number;
  /** These figures are the worst of their kind, and absent if none was tested. */
  readonly maskMarginDb?: number;
  readonly maskWorstHz?: number;
  readonly aclrDb?: number;
  readonly evmPercent?: number;
  readonly limits: readonly LimitResult[];
  /** The names of the limits that were not tested. */
  readonly notTested: readonly string[];
  /** What of the standard was not checked against its text, or a source that quotes it. */
  readonly unconfirmed: readonly string[];
  readonly note: string;
  readonly trace: Trace;
}

export const statusOf = (marginDb: number): LimitResult['status'] => (marginDb >= 0 ? 'pass' : 'fail');

export const worstOf = <Item extends { readonly marginDb?: number }>(items: readonly Item[]): Item | undefined =>
  items
    .filter(({ marginDb }) => marginDb !== undefined)
    .sort((a, b) => Number(a.marginDb) - Number(b.marginDb))
    .at(0);

export const megahertz = (hertz: number): number => Number((hertz / 1e6).toPrecision(9));

export const beyondNyquist = (test: LimitResult['test'], name: string, nyquistHz: number): LimitResult => ({
  test,
  name,
  status: 'not tested',
  reason: `beyond the Nyquist frequency, ${megahertz(nyquistHz)} MHz`,
});
