/** What the smoothers that work at the start of each symbol have in common. */
import { type Batch, type BlockContext, type Chunk, type Kernel, symbolsOf, type Transition } from '@ncflow/core';
import { type ComplexMatrix, multiplyAdd } from '@ncflow/dsp';
import { JumpMeter, joinOf } from './join.js';
import { shortestCp } from './settings.js';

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

function checkTransition({ shapes, end }: Transition, { link, stream, refuse }: BlockContext): void {
  const longest = link.fftSize + shortestCp(link);
  if (stream.kind !== 'samples' || !stream.tags.includes('ifftPoints'))
    refuse("a transition is added to plain OFDM. Define the block with input: 'samples' and needs: ['ifftPoints'].");
  if (end.rows !== link.carriers.length)
    refuse(`its transition's "end" needs a row for each of the ${link.carriers.length} subcarriers, not ${end.rows}.`);
  if (shapes.columns !== end.columns)
    refuse(`its transition's "shapes" and "end" need equally many columns, not ${shapes.columns} and ${end.columns}.`);
  if (shapes.rows > longest)
    refuse(`its transition of ${shapes.rows} samples is longer than a symbol with its CP. Use at most ${longest}.`);
}

/** The whole kernel of a smoother that adds this transition at each join, from silence and back to it. */
export function transitionKernel(transition: Transition, context: BlockContext): Kernel<'samples'> {
  checkTransition(transition, context);
  const { shapes, end } = transition;
  const meter = new JumpMeter(joinOf(end, context.link));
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
