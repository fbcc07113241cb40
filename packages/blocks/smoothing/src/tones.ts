/** Tones on unused subcarriers, weighted from each symbol's points. They are a precoder onto more subcarriers than it takes. */
import type { BlockContext, Kernel, Link } from '@ncflow/core';
import { type ComplexMatrix, fromColumns, memoize, multiplyAdjoint, phasors } from '@ncflow/dsp';
import { addShapes } from './transition.js';

export interface Tones {
  readonly tones: readonly number[];
  /** For each symbol of the CP pattern: measuresᴴ x is each tone's value at the start of the CP. */
  readonly measures: readonly ComplexMatrix[];
}

const angleAt = (fftSize: number, k: number, sample: number): number =>
  (2 * Math.PI * ((k * sample) % fftSize)) / fftSize;

function toneShapes({ fftSize, cpPattern }: Link, tones: readonly number[]): ComplexMatrix {
  const length = fftSize + Math.max(...cpPattern);
  const anglesOf = (k: number): number[] => Array.from({ length }, (_, u) => angleAt(fftSize, k, u));
  return fromColumns(tones.map((k) => phasors(anglesOf(k)).map((value) => value / Math.sqrt(fftSize))));
}

/** Turns the tones on to the start of the body. A precoder takes away what it measures, hence the minus. */
const asPoints = memoize((fftSize: number, tones: readonly number[], cp: number): ComplexMatrix => {
  const turns = phasors(tones.map((k) => angleAt(fftSize, k, cp)));
  return fromColumns(tones.map((_, column) => turns.map((value, i) => (i >> 1 === column ? -value : 0))));
});

export function tonesKernel({ tones, measures }: Tones, context: BlockContext): Kernel<'samples'> {
  const { link } = context;
  const shapes = toneShapes(link, tones);
  const mix = new Float64Array(2 * tones.length);
  const weigh = (points: Float64Array, symbol: number): Float64Array =>
    multiplyAdjoint(measures[symbol % measures.length], points, mix);
  const meanSymbolLength = link.sampleCount(0, measures.length) / measures.length;
  return {
    stream: { extraCarriers: tones.length },
    role: { is: 'precoder', tones, measures, shapes: link.cpPattern.map((cp) => asPoints(link.fftSize, tones, cp)) },
    operations: 4 * tones.length * (link.carriers.length + meanSymbolLength),
    process: (chunk) => addShapes(chunk, shapes, weigh, context),
  };
}
