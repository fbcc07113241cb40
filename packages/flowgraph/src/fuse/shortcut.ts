/**
 * From the points that go into the IFFT to those that leave the receiver's FFT, with no whole symbol in between. If a
 * symbol went on cyclically for ever, each point would be multiplied by the channel's response. The signal differs from
 * that only near the joins, so r = H x + what they spill into the window.
 */
import { type Batch, type BlockContext, type Chunk, type Kernel, symbolsOf, withTags } from '@ncflow/core';
import { multiply } from '@ncflow/dsp';
import { createSpill, type Stretch } from './spill.js';

export function shortcutKernel(stretch: Stretch, { link, allocate }: BlockContext): Kernel<'subcarriers'> {
  const { echoes } = stretch;
  const spill = createSpill(stretch, link);
  const gains = Float64Array.from({ length: 2 * (echoes?.delays.length ?? 1) }, (_, i) => Number(i === 0));
  /** The received points that wait for the next symbol, whose transition starts inside their window. */
  let unfinished: Float64Array | undefined;
  const waiting: Batch<'subcarriers'>[] = [];

  function moveTo(points: Float64Array | undefined, symbol: number): void {
    spill?.moveTo(points, symbol);
    if (unfinished) spill?.end(gains, unfinished);
  }

  function addSpills(
    chunk: Chunk<'subcarriers'>,
    data: Float64Array,
    gainsOf?: (symbol: number) => Float64Array,
  ): void {
    if (!spill) return;
    const sent = symbolsOf(chunk.data, chunk);
    for (const [i, received] of symbolsOf(data, chunk).entries()) {
      moveTo(sent[i], chunk.firstSymbol + i);
      if (gainsOf) gains.set(gainsOf(i));
      spill.begin(gains, chunk.firstSymbol + i);
      if (spill.hasTail) unfinished = received;
      else spill.end(gains, received);
    }
  }

  return {
    process(chunk) {
      const data = allocate('subcarriers', chunk.data.length);
      const response = echoes && allocate('subcarriers', chunk.data.length);
      const gainsOf = response && echoes.draw(chunk.symbolCount, response);
      if (response) multiply(chunk.data, response, data);
      else data.set(chunk.data);
      addSpills(chunk, data, gainsOf);
      if (response && chunk.tags.response) multiply(response, chunk.tags.response, response);
      waiting.push({ ...chunk, data, tags: response ? withTags(chunk.tags, { response }) : chunk.tags });
      if (!unfinished) return waiting.splice(0);
      return chunk.symbolCount > 0 ? waiting.splice(0, waiting.length - 1) : [];
    },
    flush() {
      if (unfinished) moveTo(undefined, 0);
      return waiting.splice(0);
    },
  };
}
