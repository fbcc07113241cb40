import type { BlockContext } from '@ncflow/core';
import { createLdpc, DEFAULT_ITERATIONS, ldpcFault } from '@ncflow/dsp';
import type { Code } from './code.js';

export const LDPC = 'NR LDPC';

/** The bit interleaver follows the link's modulation. */
export function ldpcCode(
  { k, n }: Pick<Code, 'k' | 'n'>,
  { link: { bitsPerPoint }, refuse }: BlockContext,
  iterations: number = DEFAULT_ITERATIONS,
): Code {
  const fault = ldpcFault({ k, n, bitsPerPoint });
  if (fault) {
    const { reason, nearest } = fault;
    refuse(
      `${reason.replace(/\.$/, '')}. The nearest pair that the standard can carry is k = ${nearest.k}, n = ${nearest.n}.`,
      nearest.k === k ? 'n' : 'k',
    );
  }
  const ldpc = createLdpc({ k, n, bitsPerPoint });
  return {
    name: LDPC,
    k,
    n,
    encode: (message, out) => ldpc.encode(message, out),
    decode: (llrs, out) => ldpc.decode(llrs, out, iterations),
  };
}
