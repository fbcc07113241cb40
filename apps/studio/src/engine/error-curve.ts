/** The bit error rate against the noise level, filled in bit by bit. */
import type { Series } from '@ncflow/core';
import type { BerResult } from '@ncflow/sinks';

const [POINTS, WIDEST_STEP_DB] = [9, 5];
const [SYMBOLS, ENOUGH_WIDTH] = [[100, 800, 6400], 0.25];
/** A curve that has no errors left by a level is drawn in finer steps: [that level, the step], in dB. */
const FINER_STEPS = new Map([
  [5, 0.5],
  [10, 1.25],
  [15, 2],
]);

function seriesOf(points: readonly BerResult[], stepDb: number): Series[] {
  const common = { x: points.map((_, i) => i * stepDb), style: 'points' } as const;
  const bits = {
    ...common,
    label: 'Bit errors',
    y: points.map(({ ber }) => ber),
    intervals: points.map((p) => p.interval),
  };
  const y = points.flatMap(({ bler }) => bler ?? []);
  const intervals = points.flatMap(({ blerInterval }) => (blerInterval ? [blerInterval] : []));
  return y.length === points.length ? [bits, { ...common, label: 'Block errors', y, intervals }] : [bits];
}

export interface ErrorCurve {
  /** Of bits, and after a decoder also of code blocks. */
  readonly series: readonly Series[];
  readonly domain: readonly [number, number];
}

/** Every point briefly, and then again for longer until its interval is narrow. */
export async function* errorCurves(
  count: (levelDb: number, symbols: number) => Promise<BerResult>,
  stepDb: number = WIDEST_STEP_DB,
): AsyncGenerator<ErrorCurve> {
  const points: BerResult[] = [];
  for (const symbols of SYMBOLS) {
    for (let i = 0; i < POINTS; i++) {
      const known = points[i];
      const isNarrow = known && known.interval[1] - known.interval[0] < ENOUGH_WIDTH * known.ber;
      if (isNarrow) continue;
      points[i] = await count(i * stepDb, symbols);
      const isFirstClean = !known && points.findIndex(({ ber }) => ber === 0) === i;
      const finerDb = isFirstClean && stepDb === WIDEST_STEP_DB && FINER_STEPS.get(i * stepDb);
      if (finerDb) return yield* errorCurves(count, finerDb);
      yield { series: seriesOf(points, stepDb), domain: [0, (POINTS - 1) * stepDb] };
    }
  }
}
