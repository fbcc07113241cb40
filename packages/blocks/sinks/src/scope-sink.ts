/**
 * The waveform around one join, and its smooth signal: what it has over plain OFDM of the same points.
 *
 *     … body of the symbol before | CP | body …
 *                    |←  before  →|←   after   →|
 */

import { type Chart, type Chunk, defineBlock, type Series, symbolsOf, z } from '@ncflow/core/kit';
import { createOfdmTransform } from '@ncflow/dsp';
import { refuse } from '@ncflow/validation';

interface Trace {
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** What `scope-sink` gives: the samples that it kept. */
export interface ScopeResult {
  /** Counted from the join. */
  readonly sample: readonly number[];
  readonly signal: Trace;
  /** Absent after a channel or noise, where the difference would be mostly theirs. */
  readonly smooth?: Trace;
  /** That of the symbol after the join. */
  readonly cpLength: number;
}

const toTrace = (values: readonly number[]): Trace => ({
  re: values.filter((_, i) => i % 2 === 0),
  im: values.filter((_, i) => i % 2 === 1),
});

function chart({ sample: x, signal, smooth, cpLength }: ScopeResult): Chart {
  const series: Series[] = [{ label: 'Signal', x, y: signal.re }];
  if (smooth)
    series.push(
      { label: 'Plain OFDM', x, y: signal.re.map((value, i) => value - smooth.re[i]) },
      { label: 'Smooth signal', x, y: smooth.re },
    );
  return {
    title: `Waveform at a join, with a CP of ${cpLength}`,
    x: { label: 'Time from the join', unit: 'samples' },
    y: { label: 'Real part' },
    series,
  };
}

const samples = z.int().min(0).optional();

export const scopeSink = defineBlock({
  type: 'scope-sink',
  description: 'Shows the waveform around the join between two symbols, with the smooth signal.',
  input: 'samples',
  params: {
    symbol: z.int().min(1).default(1).meta({ description: 'The join is at the start of this symbol, counted from 0' }),
    before: samples.meta({ description: 'How much to show before the join. By default, half the CP', unit: 'samples' }),
    after: samples.meta({ description: 'How much to show after it. By default, one and a half CPs', unit: 'samples' }),
  },
  create(params, { link, stream, settle }) {
    const shortest = link.fftSize + Math.min(...link.cpPattern);
    const half = Math.ceil(Math.max(link.cpAt(0), link.fftSize / 16) / 2);
    const { symbol, before = half, after = Math.min(shortest, 3 * half) } = params;
    settle({ before, after });
    for (const [name, length] of Object.entries({ before, after })) {
      if (length > shortest) refuse(`${length} is more than a symbol. Use at most ${shortest}.`, name);
    }
    const showsSmooth = stream.tags.includes('points') && !stream.tags.includes('response') && !stream.noise;
    const transform = createOfdmTransform(link.fftSize, link.carriers);
    const shown: { signal: number[]; smooth: number[]; cpLength: number }[] = [];
    let seen = 0;

    function capture(chunk: Chunk<'samples'>, index: number): void {
      const signal = symbolsOf(chunk.data, chunk, link)[index];
      const cpLength = link.cpAt(chunk.firstSymbol + index);
      const body = new Float64Array(2 * link.fftSize);
      if (showsSmooth) transform.modulate(symbolsOf(chunk.tags.points as Float64Array, chunk)[index], body);
      const smooth = signal.map((value, i) => value - body[(i + body.length - 2 * cpLength) % body.length]);
      const part = (values: Float64Array): number[] =>
        Array.from(shown.length === 0 ? values.subarray(values.length - 2 * before) : values.subarray(0, 2 * after));
      shown.push({ signal: part(signal), smooth: part(smooth), cpLength });
    }

    return {
      span: (symbol * link.fftSize) / 8,
      process(chunk) {
        for (const wanted of [symbol - 1 - seen, symbol - seen])
          if (wanted >= 0 && wanted < chunk.symbolCount) capture(chunk, wanted);
        seen += chunk.symbolCount;
      },
      flush(): ScopeResult | null {
        if (shown.length < 2) return null;
        const sample = Array.from({ length: before + after }, (_, i) => i - before);
        const smooth = showsSmooth && { smooth: toTrace(shown.flatMap((part) => part.smooth)) };
        return {
          sample,
          signal: toTrace(shown.flatMap((part) => part.signal)),
          ...smooth,
          cpLength: shown[1].cpLength,
        };
      },
    };
  },
  merge: (first, later) => first ?? later,
  result: (trace, { symbol }): ScopeResult =>
    trace ?? refuse(`the stream ended before symbol ${symbol}. Choose an earlier one, or send more.`, 'symbol'),
  figures: {},
  charts: (result) => [chart(result)],
});
