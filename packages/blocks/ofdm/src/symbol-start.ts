/**
 * Finds CP-OFDM symbols by their prefixes. It slides the link's grid of CPs along the samples, to where they best
 * match what comes one FFT later.
 *
 *     | preamble |CP|   body   |CP|   body   |
 *                 └─────────┘   └─────────┘
 *
 * Smoothing or a window blends each CP's head with the symbol before it, which draws that match late. So among the
 * grids nearby, it takes the best whose CPs still end as their symbols do. That may be one sample late:
 * where there is no jump, a symbol's first sample also continues the one before.
 */
import type { Link } from '@ncflow/core';
import { lagCorrelation } from '@ncflow/dsp';
import { indexOfMost } from './power-law.js';

export interface SymbolStart {
  /** The first sample of the first whole symbol's CP. */
  readonly sample: number;
  /** That symbol's place in the CP pattern. */
  readonly phase: number;
}

interface Prefix extends SymbolStart {
  readonly correlation: number;
  /** Of its last quarter, which shaping mostly spares. */
  readonly lateCorrelation: number;
}

/** What a CP reaches at 6 dB of SNR. */
const MATCH = 0.8;
/** Higher, as fewer samples match more often by chance. */
const LATE_MATCH = 0.95;
/** Matches in a row, so that a chance one in a preamble is passed over. */
const RUN = 3;

/** A CP's end is clean within 20 dB of the cleanest nearby, or of rounding. */
const [CLEAN, ROUNDING] = [100, 1e-14];

const matches = ({ correlation, lateCorrelation }: Prefix): boolean =>
  correlation >= MATCH || lateCorrelation >= LATE_MATCH;

/** The fourth power leaves next to nothing of the chance correlation in a preamble or in noise. */
const scoreOf = (prefixes: readonly Prefix[]): number =>
  prefixes.reduce((sum, { correlation }) => sum + ((correlation * correlation) ** 2 || 0), 0);

/** Gives the CP of each whole symbol from a start on. */
function prefixesIn(samples: Float64Array, link: Link): (start: SymbolStart) => Prefix[] {
  const correlate = lagCorrelation(samples, link.fftSize);
  return ({ sample, phase }) => {
    const prefixes: Prefix[] = [];
    for (let at = sample, symbol = phase; 2 * (at + link.cpAt(symbol) + link.fftSize) <= samples.length; symbol++) {
      const cp = link.cpAt(symbol);
      const late = Math.ceil(cp / 4);
      prefixes.push({
        sample: at,
        phase: symbol % link.cpPattern.length,
        correlation: correlate(at, cp),
        lateCorrelation: correlate(at + cp - late, late),
      });
      at += cp + link.fftSize;
    }
    return prefixes;
  };
}

/** 1 − ρ between the last samples of these CPs and those of their symbols. */
function endMismatch(samples: Float64Array, link: Link, prefixes: readonly Prefix[]): number {
  const ends = prefixes.map(({ sample, phase }) => sample + link.cpAt(phase) - 1);
  const valuesAt = (lag: number): number[] => ends.flatMap((n) => [samples[2 * (n + lag)], samples[2 * (n + lag) + 1]]);
  const correlate = lagCorrelation(Float64Array.from([...valuesAt(0), ...valuesAt(link.fftSize)]), ends.length);
  return 1 - (correlate(0, ends.length) || 0);
}

/** The index of the grid that matches best, among those whose CPs end cleanly. */
function bestClean(samples: Float64Array, link: Link, grids: readonly (readonly Prefix[])[]): number {
  const matched = grids.map((prefixes) => prefixes.filter(matches));
  // A few ends may be clean by chance.
  const enough = matched[indexOfMost(matched.map(({ length }) => length))].length / 2;
  const mismatches = matched.map((prefixes) => (prefixes.length > enough ? endMismatch(samples, link, prefixes) : 1));
  const limit = CLEAN * (mismatches.reduce((a, b) => Math.min(a, b)) + ROUNDING);
  return indexOfMost(grids.map((prefixes, i) => (mismatches[i] <= limit ? scoreOf(prefixes) : -1)));
}

/** The place in the CP pattern of the symbol with which the samples begin. */
export function findPhase(samples: Float64Array, link: Link): number {
  const grids = [0, 1].flatMap((sample) => link.cpPattern.map((_, phase) => ({ sample, phase })));
  return grids[bestClean(samples, link, grids.map(prefixesIn(samples, link)))].phase;
}

function firstOfRun(grid: readonly Prefix[]): SymbolStart | undefined {
  const prefixes = grid.filter(({ correlation }) => !Number.isNaN(correlation));
  const first = prefixes.findIndex((_, i) => i + 1 < prefixes.length && prefixes.slice(i, i + RUN).every(matches));
  const symbols = prefixes.slice(first);
  if (first < 0 || 2 * symbols.filter(matches).length < symbols.length) return undefined;
  return { sample: symbols[0].sample, phase: symbols[0].phase };
}

// The first symbol starts somewhere within the length of the one before it.
const gridsOf = (link: Link): SymbolStart[] =>
  link.cpPattern.flatMap((_, phase) =>
    Array.from({ length: link.sampleCount(phase + link.cpPattern.length - 1, 1) }, (_, sample) => ({ sample, phase })),
  );

/** The grid whose CPs match best, if one stands out. Shaped CPs draw it late. */
export function findGrid(samples: Float64Array, link: Link): SymbolStart | undefined {
  const [prefixesFrom, grids] = [prefixesIn(samples, link), gridsOf(link)];
  const scores = grids.map((grid) => scoreOf(prefixesFrom(grid)));
  const best = indexOfMost(scores);
  // A tone repeats at every lag, and so suits every grid alike.
  return scores[best] > 2 * Float64Array.from(scores).sort()[scores.length >> 1] ? grids[best] : undefined;
}

/** Nothing, unless most symbols from some point on have a CP. */
export function findSymbolStart(samples: Float64Array, link: Link): SymbolStart | undefined {
  const best = findGrid(samples, link);
  if (!best) return undefined;
  const prefixesFrom = prefixesIn(samples, link);
  const nearby = gridsOf(link).filter(({ sample }) => Math.abs(sample - best.sample) <= link.cpAt(0));
  const clean = nearby[bestClean(samples, link, nearby.map(prefixesFrom))];
  // A grid that was drawn late shows shaped CPs, and so ends cleanly one sample late.
  const isBest = clean.sample === best.sample && clean.phase === best.phase;
  const sample = isBest ? clean.sample : Math.max(0, clean.sample - 1);
  return firstOfRun(prefixesFrom({ ...clean, sample }));
}
