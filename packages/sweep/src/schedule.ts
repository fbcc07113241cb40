/**
 * How a point's symbols are cut into trials. It depends on nothing but the point's own flowgraph, so a trial gives
 * the same tally in any sweep, on any worker.
 *
 *     sent       | lead-in |      measured      | lead-out |
 *
 * The sinks see only the middle, so that a block's start from rest and its closing tail bias no result.
 */
import type { Link } from '@ncflow/core';
import { isSink, isSource } from '@ncflow/core/internal';
import { leadingSources, type Node, type Plan } from '@ncflow/flowgraph/internal';

/** About 10 ms of work, so that a sweep which needs little stops soon. */
const FIRST_TRIAL_SAMPLES = 2 ** 19;
/** Later trials are longer, up to about a second, so that a sweep of days keeps few records. */
const [TRIALS_PER_DOUBLING, DOUBLINGS] = [16, 7];

export interface Schedule {
  /** Whether the sources send as many symbols as they are asked for. If not, each trial is one whole pass. */
  readonly isElastic: boolean;
  /** Whose symbols are counted, if it is elastic: the link that leads to the first sink. Others send for as long. */
  readonly link?: Link;
  /** What one run of the flowgraph sends. */
  readonly runSymbols: number;
  readonly firstSymbols: number;
  /** The symbols of the lead-in, and of the lead-out. */
  readonly margin: number;
  /** A code keeps a link on the air longer than its source sends. Where links may meet, all send this many times as much. */
  readonly stretch: number;
}

const takesSymbols = ({ params, symbolCount }: Node): boolean =>
  symbolCount !== undefined && params.symbols === symbolCount;

const secondsOf = (link: Link, symbols: number): number => link.sampleCount(0, symbols) / link.sampleRateHz;

/** How many symbols of a link it takes to fill that time. */
export function symbolsIn(link: Link, seconds: number): number {
  const period = link.cpPattern.length;
  let symbols = period * Math.max(0, Math.floor(seconds / secondsOf(link, period)) - 1);
  while (secondsOf(link, symbols) < seconds * (1 - 1e-14)) symbols++;
  return symbols;
}

/** The symbol of another link that starts when this one does, or next after it. */
export const symbolAt = (other: Link, symbol: number, link: Link): number => symbolsIn(other, secondsOf(link, symbol));

/** Whether a sample stream stops before the one that it joins. Stretching it would make another flowgraph. */
function endsEarly(nodes: readonly Node[], sourceOf: (id: string) => Node): boolean {
  const secondsFrom = (id: string, more: number): number => {
    const { stream, symbolCount = 0 } = sourceOf(id);
    return stream.link && !stream.isEndless ? secondsOf(stream.link, symbolCount + more) : Number.POSITIVE_INFINITY;
  };
  const isSamples = (id: string): boolean => nodes.some((node) => node.id === id && node.stream.kind === 'samples');
  return nodes.some(({ inputs: { in: main, ...sides } }) =>
    Object.values(sides).some(
      (side) => isSamples(main) && isSamples(side) && secondsFrom(side, 1) < secondsFrom(main, 0),
    ),
  );
}

/** Along any path. A stream knows only the delays on its main inputs, and those after a join add to a side's too. */
function longestDelaySeconds(nodes: readonly Node[]): number {
  const declared = new Map(nodes.map(({ id, stream }) => [id, stream.delaySeconds ?? 0]));
  const longest = new Map<string, number>();
  for (const { id, inputs, stream } of nodes) {
    const before = Math.max(0, ...Object.values(inputs).map((from) => longest.get(from) ?? 0));
    longest.set(id, before - (declared.get(inputs.in) ?? 0) + (stream.delaySeconds ?? 0));
  }
  return Math.max(...longest.values());
}

export function scheduleOf({ nodes }: Plan): Schedule {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const sourceOf = (id: string): Node => {
    const node = byId.get(id) as Node;
    return node.inputs.in === undefined ? node : sourceOf(node.inputs.in);
  };
  const sources = nodes.filter(({ definition, stream }) => isSource(definition) && !stream.isEndless);
  const { link } = sourceOf((nodes.find(({ definition }) => isSink(definition)) as Node).id).stream;
  const isAlike = ({ stream }: Node): boolean => JSON.stringify(stream.link) === JSON.stringify(link);
  const runSymbols = Math.max(
    1,
    ...leadingSources(nodes)
      .filter(isAlike)
      .map(({ symbolCount = 1 }) => symbolCount),
  );
  const isCut = nodes.some(({ isDone }) => isDone !== undefined);
  if (
    !link ||
    isCut ||
    !sources.every((source) => source.stream.link && takesSymbols(source)) ||
    endsEarly(nodes, sourceOf)
  )
    return { isElastic: false, runSymbols, firstSymbols: runSymbols, margin: 0, stretch: 1 };
  const samples = Math.max(FIRST_TRIAL_SAMPLES, ...nodes.map(({ span = 0 }) => 16 * span));
  const period = link.cpPattern.length;
  const settling = sources.map(({ stream }) => {
    const own = stream.link as Link;
    return symbolAt(link, Math.max(3, Math.ceil(2048 / own.fftSize)), own);
  });
  const delay = symbolsIn(link, longestDelaySeconds(nodes));
  const codes = nodes.flatMap(({ stream: { code, link: own } }) => (code && own ? { ...code, own } : []));
  // A block that reaches into the window must lie clear of both ends.
  const block = Math.max(0, ...codes.map(({ k, own }) => symbolAt(link, Math.ceil(k / own.bitsPerSymbol), own)));
  const stretch = sources.length > 1 ? Math.max(1, ...codes.map(({ k, n }) => n / k)) : 1;
  const least = Math.max(64, Math.min(samples, 2 ** 25) / link.fftSize, 4 * delay, 16 * block);
  const firstSymbols = period * Math.ceil(least / period);
  return { isElastic: true, link, runSymbols, firstSymbols, margin: Math.max(...settling) + delay + block, stretch };
}

/** The length of that trial, when so many symbols are still wanted. */
export function trialSymbols({ isElastic, firstSymbols }: Schedule, trial: number, wanted: number): number {
  if (!isElastic) return firstSymbols;
  return Math.min(wanted, firstSymbols * 2 ** Math.min(DOUBLINGS, Math.floor(trial / TRIALS_PER_DOUBLING)));
}
