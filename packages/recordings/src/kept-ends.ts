/** What lies before the first symbol and after the last, passed around the scheme untouched. */
import { type Block, type Chunk, defineBlock } from '@ncflow/core';

/** `ends-in` sets aside what fills no symbol, and `ends-out` puts it after the symbols, in place of the scheme's tail. */
export function keptEnds(preamble: Float64Array): Block[] {
  const partial: Float64Array[] = [];
  const loose = (data: Float64Array): Pick<Chunk<'samples'>, 'data' | 'symbolCount'> => ({ data, symbolCount: 0 });
  const common = { description: 'Keeps the ends of a recording.', input: 'samples', output: 'samples' } as const;
  const setAside = defineBlock({
    ...common,
    type: 'ends-in',
    create: () => ({
      process(chunk) {
        if (chunk.symbolCount === 0) partial.push(chunk.data);
        return chunk;
      },
    }),
  });
  const putBack = defineBlock({
    ...common,
    type: 'ends-out',
    create() {
      const [before, tail] = [[preamble], [] as Float64Array[]];
      return {
        // The file no longer starts with a symbol, so it must not say that it does.
        stream: { link: undefined },
        process({ data, symbolCount }) {
          if (symbolCount === 0) tail.push(data);
          return [...before.splice(0), ...(symbolCount > 0 ? [data] : [])].map(loose);
        },
        flush: () => (partial.length > 0 ? partial : tail).map(loose),
      };
    },
  });
  return [setAside, putBack];
}
