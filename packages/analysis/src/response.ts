import { type Chunk, symbolsOf } from '@ncflow/core';
import { dataLength } from '@ncflow/core/internal';
import { type Chain, probe, type Stimulus } from './probe.js';

export const kindOf = ({ stages }: Chain): Chunk['kind'] => stages[stages.length - 1].stream.kind;

export const symbolsIn = (chunk: Chunk): Float64Array[] =>
  symbolsOf(chunk.data as Float64Array, chunk, chunk.kind === 'samples' ? chunk.stream.link : undefined);

/** Each symbol that comes out for a stimulus. One that does not come out is silence. */
export function respond(chain: Chain, stimulus: Stimulus): Float64Array[] {
  const output = Array.from(
    { length: stimulus.symbols },
    (_, symbol) => new Float64Array(dataLength(kindOf(chain), chain.link, symbol, 1)),
  );
  probe(chain, stimulus, (chunk) => {
    for (const [i, symbol] of symbolsIn(chunk).entries()) output[chunk.firstSymbol + i]?.set(symbol);
  });
  return output;
}
