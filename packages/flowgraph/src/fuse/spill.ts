/**
 * What the joins spill into a symbol's window: DFT(window · (h ∗ difference)), over the few samples that it reaches.
 *
 *     difference  ▂▟█|█▙▂ CP  |        body       ▂▟█|█▙▂
 *     its echoes     |█▙▄▄▂▂▂▂▂                   ▂▟
 *     window                /‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\
 *                           head                  tail
 */
import type { Link } from '@ncflow/core';
import type { Echoes, FftWindow } from '@ncflow/core/internal';
import { createEdgeTransform, createMultipath } from '@ncflow/dsp';
import { createJoinChange, extentOf, type JoinChange, type Smoother } from './join-change.js';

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

export interface Spill {
  /** Whether the next symbol's transition starts inside the window. */
  readonly hasTail: boolean;
  readonly moveTo: JoinChange['moveTo'];
  /** Takes in what comes from the join before this symbol, through these gains of the paths. */
  begin(gains: Float64Array, symbol: number): void;
  /** Adds it all to the symbol's points. With a tail, only after the move to the next join. */
  end(gains: Float64Array, received: Float64Array): void;
}

type Adder = (samples: Float64Array, gains: Float64Array, startsAt: number) => void;

/** Nothing, if the window sees no join. Samples are counted from the start of the symbol's body, in one period. */
export function createSpill(stretch: Stretch, link: Link): Spill | undefined {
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
  function createAdder(count: number, window: Float64Array): Adder {
    const [input, echoed] = [0, 1].map(() => new Float64Array(2 * (count + span)));
    return (samples, gains, startsAt) => {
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
    begin(gains, symbol) {
      seen.fill(0);
      if (hasHead) addHead(start, gains, from - link.cpAt(symbol));
    },
    end(gains, received) {
      if (hasTail) addTail(change.ending, gains, -early);
      transform.addPoints(seen, received);
    },
  };
}
