/** Finds where a recording is on and where it is silent, from an envelope of bounded size. */
import { defineBlock } from '@ncflow/core/kit';

/** In samples, as `skip` and `count` take them. */
export interface Burst {
  readonly start: number;
  readonly length: number;
}

export interface BurstFinder {
  add(samples: Float64Array): void;
  /** Counted from `first`, the number of the first sample added. A signal with no gaps has none. */
  bursts(first?: number): Burst[];
}

/** Up to so many samples, each is a cell of the envelope. Beyond, cells are joined in pairs. */
const MOST_CELLS = 2 ** 20;
const BLOCK_SAMPLES = 32;
/** Anything shorter is a fade or a glitch, and not a gap or a burst. */
const LEAST_BLOCKS = 4;
/** A burst lies so far over the quietest stretch. */
const OVER_FLOOR = 6;

function meansOf(values: Float64Array, size: number): Float64Array {
  const means = new Float64Array(Math.floor(values.length / size));
  for (let i = 0; i < means.length * size; i++) means[Math.floor(i / size)] += values[i] / size;
  return means;
}

/** The level that parts on from off, if there are two such states. A fading signal lingers near any level. */
function thresholdOf(blocks: Float64Array): number | undefined {
  const floor = meansOf(blocks, LEAST_BLOCKS).reduce((a, b) => Math.min(a, b), Infinity);
  const threshold = Math.max(OVER_FLOOR * floor, 1e-6 * meansOf(blocks, blocks.length || 1)[0]);
  const countOver = (level: number): number => blocks.reduce((count, power) => count + Number(power > level), 0);
  const on = countOver(threshold);
  return 4 * (on - countOver(2 * threshold)) < Math.min(on, blocks.length - on) ? threshold : undefined;
}

/** The first cell of each burst, and the one after its last. */
function spansOf(cells: Float64Array, blockCells: number): number[][] {
  const blocks = meansOf(cells, blockCells);
  const threshold = thresholdOf(blocks);
  if (threshold === undefined) return [[0, cells.length]];
  const runs: number[][] = [];
  for (const [i, power] of blocks.entries()) {
    if (power <= threshold) continue;
    const last = runs.at(-1);
    // A gap seldom starts with a block, and so fills one fewer.
    if (last && i - last[1] < LEAST_BLOCKS - 1) last[1] = i + 1;
    else runs.push([i, i + 1]);
  }
  const isOn = (power: number): boolean => power > 2 * threshold;
  return runs
    .filter(([from, to]) => to - from >= LEAST_BLOCKS)
    .map(([from, to]) => {
      const first = Math.max(0, from - 1) * blockCells;
      const around = cells.subarray(first, (to + 1) * blockCells);
      return [first + around.findIndex(isOn), first + around.findLastIndex(isOn) + 1];
    })
    .filter(([from, to]) => to > from);
}

/** Packets may follow more closely. Such a gap lies 20 dB down for a block or more, and unlike a fade it ends at once. */
function splitAtShortGaps(cells: Float64Array, [from, to]: number[], blockCells: number): number[][] {
  const meanOf = (first: number, end: number): number => meansOf(cells.subarray(first, end), end - first)[0];
  const level = to > from ? meanOf(from, to) / 100 : 0;
  const spans = [[from, to]];
  for (let i = from, gap = from; i < to - blockCells; i++) {
    if (cells[i] < level) continue;
    if (gap > from && i - gap >= blockCells && meanOf(i, i + blockCells) > 20 * level) {
      spans[spans.length - 1][1] = gap;
      spans.push([i, to]);
    }
    gap = i + 1;
  }
  return spans;
}

export function createBurstFinder(): BurstFinder {
  const cells = new Float64Array(MOST_CELLS);
  let [cellSamples, cell, inCell] = [1, 0, 0];

  function coarsen(): void {
    for (let i = 0; i < MOST_CELLS / 2; i++) cells[i] = cells[2 * i] + cells[2 * i + 1];
    cell = MOST_CELLS / 2;
    cells.fill(0, cell);
    cellSamples *= 2;
  }

  return {
    add(samples) {
      for (let i = 0; i < samples.length; i += 2) {
        cells[cell] += samples[i] * samples[i] + samples[i + 1] * samples[i + 1];
        if (++inCell < cellSamples) continue;
        inCell = 0;
        if (++cell === MOST_CELLS) coarsen();
      }
    },
    bursts(first = 0) {
      const blockCells = Math.max(2, BLOCK_SAMPLES / cellSamples);
      return spansOf(cells.subarray(0, cell), blockCells)
        .flatMap((span) => splitAtShortGaps(cells, span, blockCells))
        .filter(([from, to]) => to - from >= 2 * blockCells && to - from < cell - blockCells)
        .map(([from, to]) => ({ start: first + from * cellSamples, length: (to - from) * cellSamples }));
    },
  };
}

const MOST_NAMED = 5;

/** Such as "2 bursts: --skip 0 --count 7680; --skip 9000 --count 7680". */
export function burstsInWords(bursts: readonly Burst[]): string {
  const named = bursts.slice(0, MOST_NAMED).map(({ start, length }) => `--skip ${start} --count ${length}`);
  const more = bursts.length > MOST_NAMED ? `; and ${bursts.length - MOST_NAMED} more` : '';
  return `${bursts.length} ${bursts.length === 1 ? 'burst' : 'bursts'}: ${named.join('; ')}${more}`;
}

export const burstSink = defineBlock({
  type: 'burst-sink',
  description: 'Lists the bursts, counted from the first sample that it is given.',
  input: 'samples',
  create() {
    const finder = createBurstFinder();
    return { process: ({ data }) => finder.add(data), flush: () => finder.bursts() };
  },
});
