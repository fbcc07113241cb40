/** The blocks with which `smooth` holds what it wrote against what it read. */
import { defineBlock, symbolsOf } from '@ncflow/core';
import { energyOf } from '@ncflow/dsp';
import { ratioDb } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';

/** Each is a power, over that of the input in the same place. */
export interface SymbolChanges {
  readonly symbols: number;
  /** Of the difference between the FFT windows that were written and read. */
  readonly windowChangeDb: number;
  /** Of what the input's FFT windows hold outside the link's subcarriers. */
  readonly outsideSubcarriersDb: number;
  /** Of the difference between the input's CPs and the ends of their symbols. */
  readonly cpMismatchDb: number;
}

export const wholeSymbols = defineBlock({
  type: 'whole-symbols',
  description: 'Passes on only the samples that belong to a symbol.',
  input: 'samples',
  output: 'samples',
  create() {
    let isEmpty = true;
    return {
      process(chunk) {
        if (chunk.symbolCount === 0) return undefined;
        isEmpty = false;
        return chunk;
      },
      flush: () => (isEmpty ? refuse('the recording holds no whole symbol. Check --skip and --fft-size.') : undefined),
    };
  },
});

function distance(a: Float64Array, b: Float64Array): number {
  let energy = 0;
  for (let i = 0; i < a.length; i++) energy += (a[i] - b[i]) ** 2;
  return energy;
}

export const changesSink = defineBlock({
  type: 'changes-sink',
  description: 'Compares symbols with their originals, and those with the points that were read from them.',
  input: 'samples',
  sideInputs: { original: { kind: 'samples' }, points: { kind: 'subcarriers' } },
  create(_, { link }) {
    const sums = { symbols: 0, windows: 0, change: 0, points: 0, prefixes: 0, mismatch: 0 };
    return {
      process(chunk, { original, points }) {
        if (!original || !points) return;
        const written = symbolsOf(chunk.data, chunk, link);
        for (const [i, symbol] of symbolsOf(original.data, original, link).entries()) {
          const cp = symbol.length - 2 * link.fftSize;
          sums.windows += energyOf(symbol.subarray(cp));
          sums.change += distance(symbol.subarray(cp), written[i].subarray(cp));
          sums.prefixes += energyOf(symbol.subarray(0, cp));
          sums.mismatch += distance(symbol.subarray(0, cp), symbol.subarray(2 * link.fftSize));
        }
        sums.points += energyOf(points.data);
        sums.symbols += chunk.symbolCount;
      },
      flush: () => sums,
    };
  },
  result({ symbols, windows, change, points, prefixes, mismatch }): SymbolChanges {
    if (points === 0) refuse("the link's subcarriers hold no power. Check --subcarriers and --skip.");
    return {
      symbols,
      windowChangeDb: ratioDb(change, windows),
      outsideSubcarriersDb: ratioDb(Math.max(0, windows - points), windows),
      cpMismatchDb: ratioDb(mismatch, prefixes),
    };
  },
});
