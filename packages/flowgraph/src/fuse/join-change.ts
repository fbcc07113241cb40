/** The samples about each join, as far as they are not those of an endless, cyclic symbol. */
import type { Link, Transition } from '@ncflow/core';
import type { CrossFade } from '@ncflow/core/internal';
import { addScaled, createEdgeTransform, multiplyAdd } from '@ncflow/dsp';
import { JumpMeter, joinOf } from '@ncflow/smoothing/internal';

export type Smoother = Transition | CrossFade;

/** How many samples it changes before a join, and from the join on. */
export function extentOf(smoother?: Smoother): { readonly early: number; readonly late: number } {
  if (!smoother) return { early: 0, late: 0 };
  const { lead = 0 } = smoother;
  if ('gains' in smoother) return { early: lead, late: smoother.gains.length - lead };
  return { early: lead, late: Math.max(smoother.shapes.rows - lead, smoother.opening?.shapes.rows ?? 0) };
}

/** Takes each symbol in turn, and none after the last. It gives samples that are good until the next call. */
type AtJoin = (points: Float64Array | undefined, symbol: number) => Float64Array;

/** The last symbol run on, less the next one run back, from `early` samples before their join to `late` after it. */
function createStep(link: Link, early: number, late: number): AtJoin {
  const { fftSize, carriers, cpPattern } = link;
  // A symbol's end and the start of its CP are less than a CP apart in its period, so one transform gives both.
  const longest = Math.max(...cpPattern);
  const length = Math.min(fftSize, longest + early + late);
  const transform = createEdgeTransform(fftSize, carriers, -longest - early, length);
  const samples = new Float64Array(2 * (longest + early + late));
  const [ending, step] = [0, 1].map(() => new Float64Array(2 * (early + late)));
  return (points, symbol) => {
    step.set(ending);
    if (!points) return step;
    transform.addSamples(points, samples.fill(0).subarray(0, 2 * length));
    for (let at = 2 * length; at < samples.length; at += 2 * length) samples.copyWithin(at, 0, 2 * length);
    const start = 2 * (longest - link.cpAt(symbol));
    ending.set(samples.subarray(2 * longest));
    return addScaled(samples.subarray(start, start + step.length), -1, step);
  };
}

function createTransition(transition: Transition, link: Link, added: Float64Array): AtJoin {
  const { shapes, end, lead = 0, opening = transition } = transition;
  const meter = new JumpMeter(joinOf(end, link));
  let isOpen = false;
  return (points, symbol) => {
    added.fill(0);
    if (isOpen || !points) multiplyAdd(shapes, points ? meter.jumpTo(points, symbol) : meter.ending, added);
    else {
      const jump = new JumpMeter(joinOf(opening.end, link)).jumpTo(points, symbol);
      multiplyAdd(opening.shapes, jump, added.subarray(2 * lead));
    }
    if (points) meter.endWith(points);
    isOpen = true;
    return added;
  };
}

/** What the step is multiplied by: the earlier symbol's share, less the share that it has in plain OFDM. */
function createCrossFade(
  { gains, lead, opening }: CrossFade,
  added: Float64Array,
): (step: Float64Array) => Float64Array {
  const usual = gains.map((gain, i) => (i < lead ? gain - 1 : gain));
  let shares = Float64Array.from(gains, (_, i) => opening[i - lead] ?? 0);
  return (step) => {
    for (let i = 0; i < added.length; i++) added[i] = shares[i >> 1] * step[i];
    shares = usual;
    return added;
  };
}

export interface JoinChange {
  /** What the smoother has added to the end of the earlier symbol: its last `early` samples. */
  readonly ending: Float64Array;
  /** The signal less the later symbol, from `back` samples before the join up to `late` after it. */
  readonly start: Float64Array;
  /** Renews both, for the join before this symbol, or with no points for the one after the last. */
  moveTo(points: Float64Array | undefined, symbol: number): void;
}

export function createJoinChange(link: Link, smoother: Smoother | undefined, back: number): JoinChange {
  const { early, late } = extentOf(smoother);
  const isFade = smoother !== undefined && 'gains' in smoother;
  const before = Math.max(back, isFade ? early : 0);
  const stepAt = isFade || back > 0 ? createStep(link, before, isFade ? late : 0) : undefined;
  const added = new Float64Array(2 * (early + late));
  const transition = smoother && !isFade ? createTransition(smoother, link, added) : undefined;
  const fade = isFade ? createCrossFade(smoother, added) : undefined;
  const start = new Float64Array(2 * (back + late));
  const overlap = Math.min(back, early);
  const [seen, into] = [added.subarray(2 * (early - overlap)), start.subarray(2 * (back - overlap))];
  return {
    ending: added.subarray(0, 2 * early),
    start: back > 0 ? start : seen,
    moveTo(points, symbol) {
      const step = stepAt?.(points, symbol);
      transition?.(points, symbol);
      if (step) fade?.(step.subarray(2 * (before - early)));
      if (!step || back === 0) return;
      start.fill(0).set(step.subarray(2 * (before - back), 2 * before));
      addScaled(seen, 1, into);
    },
  };
}
