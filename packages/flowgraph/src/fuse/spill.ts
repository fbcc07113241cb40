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
import { createEdgeTransform, createSlidingSum } from '@ncflow/dsp';
import { createJoinChange, extentOf, type JoinChange, type Smoother } from './join-change.js';

/** What lies between the two transforms, and the second one's window. */
export interface Stretch {
  readonly smoother?: Smoother;
  readonly echoes?: Echoes;
  readonly window: FftWindow;
}

/** Past so many multiplications for each sample of a symbol, a filter by FFTs is the shorter way. */
const MAX_WORK = 32;

const delaysOf = ({ echoes }: Stretch): readonly number[] => echoes?.delays ?? [0];

/** Whether a window sees no join but the two at its own ends, and the way is no longer than the usual one. */
export function hasShortcut(stretch: Stretch, { fftSize }: Link): boolean {
  const { early, late } = extentOf(stretch.smoother);
  const { advance, rise } = stretch.window;
  const [taps, span] = [delaysOf(stretch).length, Math.max(...delaysOf(stretch))];
  return early + late + span + advance + rise.length <= fftSize && taps * span <= MAX_WORK * fftSize;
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

/** Nothing, if the window sees no join. Samples are counted from the start of the symbol's body, in one period. */
export function createSpill(stretch: Stretch, link: Link): Spill | undefined {
  const { advance, rise } = stretch.window;
  const { early, late } = extentOf(stretch.smoother);
  const span = Math.max(...delaysOf(stretch));
  const opens = -advance - rise.length;
  const shortestCp = Math.min(...link.cpPattern);
  /** The first sample after a join whose echo may come into the window. */
  const from = Math.min(late, shortestCp + opens - span);
  const [hasHead, hasTail] = [from < late, early > advance];
  const first = hasTail ? Math.min(opens, -early) : opens;
  const length = Math.max(hasHead ? late + span - shortestCp : first, hasTail ? -advance : first) - first;
  if (length === 0) return undefined;

  const transform = createEdgeTransform(link.fftSize, link.carriers, first, length);
  const change = createJoinChange(link, stretch.smoother, Math.max(0, -from));
  const sum = createSlidingSum(delaysOf(stretch));
  const seen = new Float64Array(2 * length);
  const head = seen.subarray(2 * (opens - first));
  const tail = new Float64Array(hasTail ? 2 * (early - advance) : 0);
  // Each has zeros about it, as far as the echoes look. A longer CP moves the window on.
  const start = new Float64Array(head.length + 2 * (span + Math.max(...link.cpPattern) - shortestCp));
  const starts = link.cpPattern.map((cp) => start.subarray(2 * (cp - shortestCp)));
  const ending = new Float64Array(2 * (span + early));
  const reaching = change.start.subarray(2 * Math.max(0, from));
  return {
    hasTail,
    moveTo: change.moveTo,
    begin(gains, symbol) {
      if (hasTail) seen.fill(0);
      if (!hasHead) return;
      start.set(reaching);
      sum(starts[symbol % starts.length], gains, head);
      for (let i = 0; i < Math.min(head.length, 2 * rise.length); i++) head[i] *= rise[i >> 1];
    },
    end(gains, received) {
      if (hasTail) {
        ending.set(change.ending, 2 * span);
        sum(ending, gains, tail);
        for (let i = 0; i < tail.length; i++)
          seen[2 * (-early - first) + i] += (1 - (rise[(i >> 1) - early - opens] ?? 0)) * tail[i];
      }
      transform.addPoints(seen, received);
    },
  };
}
