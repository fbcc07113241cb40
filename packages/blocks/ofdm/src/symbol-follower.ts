/** Cuts a stream of samples into symbols: it acquires them once, and then follows the drift of the sample clock. */
import type { Link } from '@ncflow/core';
import { SampleQueue } from '@ncflow/core/internal';
import { createOscillator, multiply } from '@ncflow/dsp';
import { type Acquisition, acquire, correlationOf, prefixMatch, totalOf } from './acquisition.js';
import { indexOfMost, range } from './power-law.js';

export interface FoundSymbol {
  /** Its CP and body, with the carrier offset removed. */
  readonly samples: Float64Array;
  /** Counted so that `link.cpAt` gives its CP. */
  readonly index: number;
  /** Its first sample's place in the input. */
  readonly start: number;
  /** How many samples later that is than a clock with no drift would have it. */
  readonly slip: number;
}

export interface SymbolFollower {
  push(samples: Float64Array): FoundSymbol[];
  flush(): FoundSymbol[];
  readonly acquisition: Acquisition | undefined;
  /** Why there are no symbols, once the search is over. */
  readonly failure: string | undefined;
}

/** How many stretches are searched before it gives up. */
const TRIES = 32;
/** The timing is checked once in so many symbols. */
const GROUP = 16;
/** CPs that match less than this, as in a gap, do not move the timing. */
const TRUSTED = 0.4;

export function createSymbolFollower(link: Link, symbols: number = 64): SymbolFollower {
  const cp = Math.min(...link.cpPattern);
  const [stretch, reach] = [link.sampleCount(0, symbols + 1), Math.ceil(cp / 2)];
  const queue = new SampleQueue();
  let held: Float64Array = new Float64Array();
  let [position, tries, index, slip, drawn, groups] = [0, 0, 0, 0, 0, 0];
  let acquisition: Acquisition | undefined;
  let failure: string | undefined;
  let oscillate: ReturnType<typeof createOscillator>;

  /** Brings `held` to that many samples, or as near as the input allows. */
  function hold(count: number): Float64Array {
    const missing = Math.min(queue.length, count - held.length / 2);
    if (missing > 0) {
      const longer = new Float64Array(held.length + 2 * missing);
      longer.set(held);
      longer.set(
        queue.take(missing, (length) => new Float64Array(length)),
        held.length,
      );
      held = longer;
    }
    return held.subarray(0, 2 * count);
  }

  function drop(count: number): void {
    held = held.subarray(2 * count);
    position += count;
  }

  function search(isLast: boolean): void {
    const samples = hold(stretch);
    const found = cp > 0 ? acquire(samples, link) : undefined;
    if (found && (isLast || found.sample < stretch / 4)) {
      acquisition = { ...found, sample: position + found.sample };
      oscillate = createOscillator(-found.offsetHz, link.sampleRateHz);
      index = found.phase;
      drop(found.sample);
    } else if (isLast || ++tries >= TRIES) {
      failure = `found no symbols with an FFT of ${link.fftSize} and a CP of ${link.cpLength} in the first ${position + samples.length / 2} samples. Check the link and the sample rate, or skip to where the signal starts.`;
    } else {
      // A signal that starts late in the stretch is acquired again, from more of it.
      drop(found ? Math.max(1, found.sample - link.fftSize) : stretch >> 1);
    }
  }

  /** Half the way to where the CPs now match best. Shaping draws that late, so it is held where it first was. */
  function stepFor(ends: readonly number[]): number {
    const matches = range(cp + 2 * reach).map((i) => prefixMatch(held, ends, cp + reach - i, link));
    const scores = range(2 * reach + 1).map((i) => correlationOf(totalOf(matches.slice(i, i + cp))));
    const best = indexOfMost(scores);
    if (scores[best] < TRUSTED) return 0;
    if (groups < 4) drawn += (best - drawn) / ++groups;
    const kept = scores[Math.round(drawn)];
    // On a flat top, the best place is a matter of chance.
    const isClear = Math.abs(best - drawn) > Math.max(1, cp / 8) && 1 - kept > 1.2 * (1 - scores[best]);
    return isClear ? Math.round((best - drawn) / 2) : 0;
  }

  function cutGroup(): FoundSymbol[] {
    const available = hold(link.sampleCount(index, GROUP) + reach).length / 2;
    const ends = range(GROUP)
      .map((i) => link.sampleCount(index, i + 1))
      .filter((end) => end <= available);
    const found = ends.map((end, i) => {
      const from = ends[i - 1] ?? 0;
      const turns = oscillate(position + from, new Float64Array(2 * (end - from)));
      const samples = multiply(held.subarray(2 * from, 2 * end), turns, turns);
      return { samples, index: index + i, start: position + from, slip };
    });
    const step = available === ends[GROUP - 1] + reach ? stepFor(ends) : 0;
    drop((ends.at(-1) ?? available) + step);
    index += ends.length;
    slip += step;
    return found;
  }

  function drain(isEnd: boolean): FoundSymbol[] {
    const found: FoundSymbol[] = [];
    const waiting = (): number => held.length / 2 + queue.length;
    while (!acquisition && !failure && (isEnd || waiting() > stretch)) search(waiting() <= stretch);
    while (acquisition && waiting() > (isEnd ? 0 : link.sampleCount(index, GROUP) + reach)) found.push(...cutGroup());
    return found;
  }

  return {
    push(samples) {
      if (!failure) queue.push(samples.slice());
      return drain(false);
    },
    flush: () => drain(true),
    get acquisition() {
      return acquisition;
    },
    get failure() {
      return failure;
    },
  };
}
