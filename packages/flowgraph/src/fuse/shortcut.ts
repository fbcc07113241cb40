/**
 * From the points that go into the IFFT to those that leave the receiver's FFT, with no whole symbol in between. If a
 * symbol went on cyclically for ever, each point would be multiplied by the channel's response. The signal differs from
 * that only near the joins, so r = H x + DFT(window · (h ∗ difference)), over those few samples.
 *
 *     sent        ▂▟█|█▙▂ CP  |        body       ▂▟█|█▙▂
 *     window                /‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\
 *     echoes         |█▙▄▄▂▂▂▂▂                   ▂▟
 *                           head                  tail
 */
import { type Batch, type BlockContext, type Kernel, type Link, symbolsOf, withTags } from '@ncflow/core';
import type { Echoes, FftWindow } from '@ncflow/core/internal';
import { createEdgeTransform, createMultipath, multiply } from '@ncflow/dsp';
import { createJoinChange, extentOf, type Smoother } from './join-change.js';

/** What lies between the two transforms, and the second one's window. */
export interface Stretch {
  readonly smoother?: Smoother;
  readonly echoes?: Echoes;
  readonly window: FftWindow;
}

const DIRECT_PATH = [{ first: 0, weights: [1], error: 0 }];
/** Past so many multiplications for each sample of a symbol, a filter by FFTs is the shorter way. */
const MAX_WORK = 32;

const spanOf = ({ echoes }: Stretch): number =>
  Math.max(0, ...(echoes?.paths ?? []).map(({ first, weights }) => first + weights.length - 1));

/** Whether a window sees no join but the two at its own ends, and the way is no longer than the usual one. */
export function hasShortcut(stretch: Stretch, { fftSize }: Link): boolean {
  const { early, late } = extentOf(stretch.smoother);
  const { advance, rise } = stretch.window;
  const span = spanOf(stretch);
  const taps = Math.min(span + 1, stretch.echoes?.paths.flatMap(({ weights }) => weights).length ?? 0);
  return early + late + span + advance + rise.length <= fftSize && taps * span <= MAX_WORK * fftSize;
}

/** out[i] += window[i] · values[i − shift], with a real weight for each complex value. */
function addWindowed(values: Float64Array, shift: number, window: Float64Array, out: Float64Array): void {
  const end = Math.min(out.length, values.length + shift);
  for (let i = Math.max(0, shift); i < end; i += 2) {
    const weight = window[i >> 1];
    out[i] += weight * values[i - shift];
    out[i + 1] += weight * values[i - shift + 1];
  }
}

/** Gathers one symbol's echoes under its window. Samples are counted from the start of its body, in one period. */
function createGatherer(stretch: Stretch, link: Link) {
  const { advance, rise } = stretch.window;
  const { early, late } = extentOf(stretch.smoother);
  const span = spanOf(stretch);
  const opens = -advance - rise.length;
  const shortestCp = Math.min(...link.cpPattern);
  /** The first sample after a join whose echo may come into the window. */
  const from = Math.min(late, shortestCp + opens - span);
  const [hasHead, hasTail] = [from < late, early > advance];
  const first = hasTail ? Math.min(opens, -early) : opens;
  const length = Math.max(hasHead ? late + span - shortestCp : first, hasTail ? -advance : first) - first;
  if (length === 0) return undefined;

  const transform = createEdgeTransform(link.fftSize, link.carriers, first, length);
  const line = createMultipath(stretch.echoes?.paths ?? DIRECT_PATH);
  const seen = new Float64Array(2 * length);
  const weights = Array.from({ length }, (_, i) => (first + i < opens ? 0 : (rise[first + i - opens] ?? 1)));
  /** Adds the echoes of `count` samples, under these weights. The zeros after them leave the line empty. */
  function createAdder(count: number, window: Float64Array) {
    const [input, echoed] = [0, 1].map(() => new Float64Array(2 * (count + span)));
    return (samples: Float64Array, gains: Float64Array, startsAt: number): void => {
      input.set(samples);
      line.filter(input, gains, echoed);
      addWindowed(echoed, 2 * (startsAt - first), window, seen);
    };
  }
  const change = createJoinChange(link, stretch.smoother, Math.max(0, -from));
  const start = change.start.subarray(2 * Math.max(0, from));
  const addHead = createAdder(late - from, Float64Array.from(weights));
  const addTail = createAdder(
    early,
    Float64Array.from(weights, (weight) => 1 - weight),
  );
  return {
    hasTail,
    moveTo: change.moveTo,
    begin(gains: Float64Array, symbol: number): void {
      seen.fill(0);
      if (hasHead) addHead(start, gains, from - link.cpAt(symbol));
    },
    /** With a tail, only after the move to the next join. */
    end(gains: Float64Array, received: Float64Array): void {
      if (hasTail) addTail(change.ending, gains, -early);
      transform.addPoints(seen, received);
    },
  };
}

export function shortcutKernel(stretch: Stretch, { link, allocate }: BlockContext): Kernel<'subcarriers'> {
  const { echoes } = stretch;
  const gatherer = createGatherer(stretch, link);
  const gains = Float64Array.from({ length: 2 * (echoes?.paths.length ?? 1) }, (_, i) => Number(i === 0));
  /** The received points that wait for the next symbol, whose transition starts inside their window. */
  let unfinished: Float64Array | undefined;
  const waiting: Batch<'subcarriers'>[] = [];

  function moveTo(points: Float64Array | undefined, symbol: number): void {
    gatherer?.moveTo(points, symbol);
    if (unfinished) gatherer?.end(gains, unfinished);
  }

  return {
    process(chunk) {
      const data = allocate('subcarriers', chunk.data.length);
      const response = echoes && allocate('subcarriers', chunk.data.length);
      const [sent, responses] = [symbolsOf(chunk.data, chunk), response && symbolsOf(response, chunk)];
      if (!echoes) data.set(chunk.data);
      for (const [i, received] of symbolsOf(data, chunk).entries()) {
        moveTo(sent[i], chunk.firstSymbol + i);
        if (echoes && responses) {
          gains.set(echoes.draw(responses[i]));
          multiply(sent[i], responses[i], received);
        }
        gatherer?.begin(gains, chunk.firstSymbol + i);
        if (gatherer?.hasTail) unfinished = received;
        else gatherer?.end(gains, received);
      }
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
