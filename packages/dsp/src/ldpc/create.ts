import { designCode, type Ldpc } from './code.js';
import { type BaseGraph, chooseBaseGraph, chooseLiftingSize } from './graph.js';

export interface LdpcOptions {
  /** Information bits in a block. */
  readonly k: number;
  /** Bits sent for a block. */
  readonly n: number;
  /** Of the modulation, which the bit interleaver follows. */
  readonly bitsPerPoint: number;
  /** By default, the one that the standard picks. */
  readonly baseGraph?: BaseGraph;
}

export interface LdpcFault {
  readonly reason: string;
  readonly nearest: { k: number; n: number };
}

const MAX_K = { 1: 8448, 2: 3840 };
const MAX_N = 2 ** 20;
/** TS 38.214 §5.1.3 lets a receiver give up above this. */
const MAX_RATE = 0.95;

export function createLdpc(options: LdpcOptions): Ldpc {
  const { k, n, bitsPerPoint, baseGraph = chooseBaseGraph(k, n) } = options;
  const reason = reasonAgainst(options);
  if (reason) throw new RangeError(`There is no LDPC code with k = ${k} and n = ${n}: ${reason}.`);
  return designCode(k, n, bitsPerPoint, baseGraph);
}

/** Why one code block cannot carry k bits in n, if it cannot, and the nearest pair that it can. */
export function ldpcFault(options: LdpcOptions): LdpcFault | undefined {
  const reason = reasonAgainst(options);
  return reason ? { reason, nearest: nearestTo(options) } : undefined;
}

function reasonAgainst({ k, n, bitsPerPoint, baseGraph: chosen }: LdpcOptions): string | undefined {
  if (!(Number.isInteger(k) && Number.isInteger(n) && k > 0 && n > 0)) return 'k and n must be whole numbers above 0';
  const baseGraph = chosen ?? chooseBaseGraph(k, n);
  const mostBits = MAX_K[chosen ?? 1];
  if (k > mostBits) return `one code block holds at most ${mostBits} information bits`;
  if (k > MAX_K[baseGraph])
    return `at a rate of 1/4 or less, one code block holds at most ${MAX_K[2]} information bits`;
  if (n > MAX_N) return `one code block is sent in at most ${MAX_N} bits`;
  if (k / n > MAX_RATE) return `the rate k/n may be at most ${MAX_RATE}`;
  if (n % bitsPerPoint !== 0) return `n must be a multiple of the modulation's ${bitsPerPoint} bits per point`;
  // Three whole columns of parity always give back the two that are not sent.
  const size = chooseLiftingSize(baseGraph, k);
  if (n < Math.max(k, 2 * size) + size && !decodesWithoutNoise(designCode(k, n, bitsPerPoint, baseGraph))) {
    return 'too few parity bits are sent to recover the information bits that are left out, even with no noise';
  }
  return undefined;
}

/** A bit that stays unknown is decided as 0, so a message of ones shows it. */
function decodesWithoutNoise({ k, n, encode, decode }: Ldpc): boolean {
  const [message, sent] = [new Uint8Array(k).fill(1), new Uint8Array(n)];
  encode(message, sent);
  decode(
    Float64Array.from(sent, (bit) => (bit ? -Infinity : Infinity)),
    message,
  );
  return !message.includes(0);
}

/** Too long a block is shortened at the same rate. Otherwise k stays, and n moves as little as it can. */
function nearestTo(options: LdpcOptions): LdpcFault['nearest'] {
  const { bitsPerPoint, baseGraph } = options;
  const [wantedK, wantedN] = [options.k, options.n].map((count) => (count >= 1 ? Math.min(count, 2 ** 53) : 1));
  const k = Math.min(Math.round(wantedK), MAX_K[baseGraph ?? (wantedK / wantedN <= 0.25 ? 2 : 1)]);
  const scaled = Math.min(Math.max((wantedN * k) / wantedK, k / MAX_RATE), MAX_N);
  const start = Math.round(scaled / bitsPerPoint) * bitsPerPoint;
  for (let distance = 0; ; distance += bitsPerPoint) {
    const n = [start + distance, start - distance].find((n) => !reasonAgainst({ ...options, k, n }));
    if (n !== undefined) return { k, n };
  }
}
