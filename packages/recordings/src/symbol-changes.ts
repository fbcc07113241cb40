/** The blocks with which `smooth` holds what it wrote against what it read. */
import { type Block, defineBlock, type Link, symbolsOf } from '@ncflow/core';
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

/** Mismatches beyond what noise explains: in the file as a whole, and in any one symbol. */
const [MOST_MISMATCH, MOST_IN_ONE] = [0.01, 0.5];

/**
 * All are shares of the mean power. `ends` is the mismatch in the last quarter of the CPs, which shaping mostly spares.
 * Noise shows both there and outside the subcarriers, a wrong start only there, and missing subcarriers only outside.
 */
function checkFit(
  { outside, ends, worstEnd }: Record<string, number>,
  { fftSize, carriers }: Link,
  causeOf: () => string,
): void {
  if (outside > 0.5 / carriers.length && outside > 2 * ends) {
    refuse(
      `${ratioDb(outside).toFixed(1)} dB of the file's power is signal outside the subcarriers, and would be removed. Correct --subcarriers, or take out a DC offset first.`,
    );
  }
  const fromNoise = (2 * Math.max(0, outside) * fftSize) / Math.max(fftSize / 8, fftSize - carriers.length);
  if (ends > MOST_MISMATCH + 2 * fromNoise || worstEnd > MOST_IN_ONE + 20 * fromNoise)
    refuse(`the file's CPs do not repeat the ends of its symbols, so smoothing would damage its points. ${causeOf()}`);
}

/** It fails the run, and so keeps the output from being written, if the link does not fit the file. */
export const changesSink = (causeOf: () => string): Block =>
  defineBlock({
    type: 'changes-sink',
    description: 'Compares symbols with their originals, and those with the points that were read from them.',
    input: 'samples',
    sideInputs: { original: { kind: 'samples' }, points: { kind: 'subcarriers' } },
    create(_, { link }) {
      const sums = { symbols: 0, windows: 0, change: 0, points: 0, prefixes: 0, mismatch: 0, ends: 0, worstEnd: 0 };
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
            const late = 2 * Math.ceil(cp / 8);
            const end =
              late && (2 * link.fftSize * distance(symbol.subarray(cp - late, cp), symbol.subarray(-late))) / late;
            sums.ends += end;
            sums.worstEnd = Math.max(sums.worstEnd, end);
          }
          sums.points += energyOf(points.data);
          sums.symbols += chunk.symbolCount;
        },
        flush: () => sums,
      };
    },
    result({ symbols, windows, change, points, prefixes, mismatch, ends, worstEnd }, _, { link }): SymbolChanges {
      if (points === 0) refuse("the link's subcarriers hold no power. Check --subcarriers and --skip.");
      checkFit(
        { outside: 1 - points / windows, ends: ends / windows, worstEnd: (worstEnd * symbols) / windows },
        link as Link,
        causeOf,
      );
      return {
        symbols,
        windowChangeDb: ratioDb(change, windows),
        outsideSubcarriersDb: ratioDb(Math.max(0, windows - points), windows),
        cpMismatchDb: ratioDb(mismatch, prefixes),
      };
    },
  });
