/** What the smoothers that work at the joins have in common. */
import { type Batch, type BlockContext, type Chunk, type Kernel, symbolsOf, type Transition } from '@ncflow/core';
import { type ComplexMatrix, multiplyAdd } from '@ncflow/dsp';
import { JumpMeter, joinOf } from './join.js';
import { shortestCp } from './settings.js';
import { type PlainSymbol, straddle } from './straddle.js';

/** The chunk with the shapes added to each symbol, in the mix that `weigh` gives. */
export function addShapes(
  chunk: Chunk<'samples'>,
  shapes: ComplexMatrix,
  weigh: (points: Float64Array, symbol: number) => Float64Array,
  { link, overwrite }: BlockContext,
): Batch<'samples'> {
  const data = overwrite(chunk);
  if (data !== chunk.data) data.set(chunk.data);
  const points = symbolsOf(chunk.tags.ifftPoints as Float64Array, chunk);
  for (const [i, symbol] of symbolsOf(data, chunk, link).entries()) {
    multiplyAdd(shapes, weigh(points[i], chunk.firstSymbol + i), symbol);
  }
  return { ...chunk, data };
}

function checkTransition({ shapes, end, lead = 0, opening }: Transition, context: BlockContext): void {
  const { link, stream, refuse } = context;
  const longest = link.fftSize + shortestCp(link);
  if (stream.kind !== 'samples' || !stream.tags.includes('ifftPoints'))
    refuse("a transition is added to plain OFDM. Define the block with input: 'samples' and needs: ['ifftPoints'].");
  if (end.rows !== link.carriers.length)
    refuse(`its transition's "end" needs a row for each of the ${link.carriers.length} subcarriers, not ${end.rows}.`);
  if (shapes.columns !== end.columns)
    refuse(`its transition's "shapes" and "end" need equally many columns, not ${shapes.columns} and ${end.columns}.`);
  if (shapes.rows > longest)
    refuse(`its transition of ${shapes.rows} samples is longer than a symbol with its CP. Use at most ${longest}.`);
  if (lead !== 0 && !(Number.isInteger(lead) && lead > 0 && lead < shapes.rows))
    refuse(`its transition's "lead" must be a whole number from 0 to ${shapes.rows - 1}, not ${lead}.`);
  if (lead > 0 && !opening)
    refuse('nothing can be sent before the first symbol, so a transition with a "lead" needs an "opening" with none.');
  if (opening) checkTransition({ shapes: opening.shapes, end: opening.end }, context);
}

/** The whole kernel of a smoother that adds this transition at each join, from silence and back to it. */
export function transitionKernel(transition: Transition, context: BlockContext): Kernel<'samples'> {
  checkTransition(transition, context);
  const { link } = context;
  const { shapes, end, lead = 0, opening = transition } = transition;
  const meter = new JumpMeter(joinOf(end, link));
  function open(samples: Float64Array, { points, index }: PlainSymbol): void {
    multiplyAdd(opening.shapes, new JumpMeter(joinOf(opening.end, link)).jumpTo(points, index), samples);
    meter.endWith(points);
  }
  function join(samples: Float64Array, next?: PlainSymbol): void {
    multiplyAdd(shapes, next ? meter.jumpTo(next.points, next.index) : meter.ending, samples);
    if (next) meter.endWith(next.points);
  }
  const kernel = straddle({ length: shapes.rows, lead, open, join }, context);
  return {
    ...kernel,
    role: { is: 'transition', process: kernel.process },
    transition,
    operations: 4 * shapes.columns * (2 * end.rows + shapes.rows),
  };
}
