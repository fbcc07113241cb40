/** Each symbol runs on cyclically and fades out, while the next runs back and fades in. */
import type { BlockContext, Kernel } from '@ncflow/core';
import { type PlainSymbol, straddle } from './straddle.js';

type CrossFade = Omit<Extract<Kernel<'samples'>['role'], { is: 'cross-fade' }>, 'is'>;

export function crossFadeKernel({ gains, lead, opening }: CrossFade, context: BlockContext): Kernel<'samples'> {
  const [{ fftSize }, { length }] = [context.link, gains];
  const early = 2 * lead;
  /** The symbol that is not there in plain OFDM: before the join the next, run back, and after it the last, run on. */
  const other = new Float64Array(2 * length);
  const runOn = ({ samples }: PlainSymbol): void =>
    other.set(samples.subarray(-2 * fftSize).subarray(0, other.length - early), early);

  function open(samples: Float64Array, first: PlainSymbol): void {
    runOn(first);
    for (let i = 0; i < 2 * opening.length; i++) samples[i] -= opening[i >> 1] * samples[i];
  }
  function join(samples: Float64Array, next?: PlainSymbol): void {
    if (next) other.set(next.samples.subarray(2 * fftSize - early, 2 * fftSize));
    else other.fill(0, 0, early);
    for (let i = 0; i < early; i++) samples[i] += (1 - gains[i >> 1]) * (other[i] - samples[i]);
    for (let i = early; i < other.length; i++) samples[i] += gains[i >> 1] * (other[i] - samples[i]);
    if (next) runOn(next);
  }
  return {
    role: { is: 'cross-fade', gains, lead, opening },
    operations: 2 * length,
    ...straddle({ length, lead, open, join }, context),
  };
}
