/**
 * y[n] = x[n] + other[n]. The symbols and tags are those of the main input, so to a receiver the other is interference.
 *
 *     wanted.pipe(add({ other: neighbour.pipe(frequencyOffset({ offsetHz: 5e6 })) }))
 */
import { originOf } from '@ncflow/core/internal';
import { defineBlock, type Stream } from '@ncflow/core/kit';

/** In a pipe, each source starts a run of its own, and the seed alone picks its bits. */
function haveSameBits(...streams: [Stream, Stream]): boolean {
  const [mine, theirs] = streams.map((stream) => originOf(stream).run);
  return mine !== theirs && mine.seed === theirs.seed && streams.every(({ tags }) => tags.includes('bits'));
}

/** The other's noise counts too, and its fades make errors come in bursts as the main input's do. */
function randomnessOf(main: Stream, other: Stream): Partial<Stream> {
  const symbolsForEach = (other.link?.fftSize ?? 1) / (main.link?.fftSize ?? 1);
  const coherence = other.coherenceSymbols && Math.ceil(other.coherenceSymbols * symbolsForEach);
  return {
    ...(other.noise && {
      noise: { ...(main.noise ?? other.noise), variance: other.noise.variance + (main.noise?.variance ?? 0) },
    }),
    ...(coherence && { coherenceSymbols: Math.max(coherence, main.coherenceSymbols ?? 0) }),
  };
}

export const add = defineBlock({
  type: 'add',
  description:
    'Adds the samples of its port "other" to its own, by position. It keeps the symbols of the main input, and ends with it.',
  input: 'samples',
  output: 'samples',
  sideInputs: { other: { kind: 'samples' } },
  create(_, { stream, sides, run, allocate, warn }) {
    if (haveSameBits(stream, sides.other))
      warn(
        `the sources of both inputs have the seed ${run.seed}, so "other" carries a copy of the same bits. Give one another seed, or if an echo is meant, feed both from one stream with share().`,
      );
    return {
      role: { is: 'transparent' },
      stream: randomnessOf(stream, sides.other),
      process(chunk, { other }) {
        const [mine, theirs] = [chunk.data, other?.data as Float64Array];
        const data = allocate('samples', mine.length);
        for (let i = 0; i < data.length; i++) data[i] = mine[i] + theirs[i];
        return { ...chunk, data };
      },
    };
  },
});
