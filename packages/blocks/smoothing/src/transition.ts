/** What the smoothers that work at the start of each symbol have in common. */
import type { Batch, BlockContext, Chunk, Link } from '@ncflow/core';
import { type Kernel, symbolsOf, type Transition } from '@ncflow/core/internal';
import { type ComplexMatrix, memoize, multiplyAdd, phasors, scaleRows } from '@ncflow/dsp';
import { JumpMeter } from './jump-meter.js';

/** Φᴴ A for each symbol of the CP pattern: what A measures at a symbol's end, these measure at the start of its CP. */
export function startsOf(end: ComplexMatrix, link: Link): ComplexMatrix[] {
  const startFor = memoize((cp: number) =>
    scaleRows(end, phasors(link.carriers.map((k) => (2 * Math.PI * k * cp) / link.fftSize))),
  );
  return link.cpPattern.map((cp) => startFor(cp));
}

/** A copy of the chunk with the shapes added to each symbol, in the mix that `weigh` gives. */
export function addShapes(
  chunk: Chunk<'samples'>,
  shapes: ComplexMatrix,
  weigh: (points: Float64Array, symbol: number) => Float64Array,
  { link, allocate }: BlockContext,
): Batch<'samples'> {
  const data = allocate('samples', chunk.data.length);
  data.set(chunk.data);
  const points = symbolsOf(chunk.tags.ifftPoints as Float64Array, chunk);
  for (const [i, symbol] of symbolsOf(data, chunk, link).entries()) {
    multiplyAdd(shapes, weigh(points[i], chunk.firstSymbol + i), symbol);
  }
  return { ...chunk, data };
}

/** Adds shapes · (endᴴ x_{i−1} − startᴴ x_i) at each join, from silence and back to it. */
export function transitionKernel(transition: Transition, context: BlockContext): Kernel<'samples'> {
  const { shapes, end } = transition;
  const meter = new JumpMeter(transition);
  const weigh = (points: Float64Array, symbol: number): Float64Array => {
    const jump = meter.jumpTo(points, symbol);
    meter.endWith(points);
    return jump;
  };
  return {
    transition,
    operations: 4 * shapes.columns * (2 * end.rows + shapes.rows),
    process: (chunk) => addShapes(chunk, shapes, weigh, context),
    flush: () => ({ data: multiplyAdd(shapes, meter.ending, new Float64Array(2 * shapes.rows)), symbolCount: 0 }),
  };
}
