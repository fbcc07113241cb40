/**
 * What `synchronizer → fft-demod → blind-equalizer` does, with the FFT window where the CP is cleanest. The decisions
 * made there also judge other windows, whose points may be too far off to decide.
 */
import type { Link } from '@ncflow/core';
import { createOfdmTransform, divide, multiply, phasors } from '@ncflow/dsp';
import {
  type BlindFit,
  createBlindFitter,
  createSymbolFollower,
  type FoundSymbol,
  LEAST_SYMBOLS,
} from '@ncflow/ofdm/internal';

export interface RecordingEvm {
  readonly evmPercent: number;
  /** If false, the points are too far off to be decided, and the true EVM is higher. */
  readonly isReliable: boolean;
  /** How far the carrier lies above the recording's centre, or above `centerHz` if that is given. */
  readonly frequencyOffsetHz: number;
  /** The first symbol's first sample, and how many symbols held a signal. */
  readonly start: number;
  readonly symbols: number;
  /** The FFT window, as `fft-demod`'s. */
  readonly advance: number;
  /** Those of the link's data subcarriers that held nothing, and are left out. */
  readonly unusedSubcarriers: readonly number[];
  /** The first equalised points, as re, im, re, im… */
  readonly constellation: readonly number[];
}

export type Demodulation =
  | { readonly evm: RecordingEvm; readonly percents: number[]; readonly isPartial: boolean }
  | { readonly failure: string };

/** Fitting is far slower than a spectrum, and so many points settle an EVM to a thousandth of itself. */
const MOST_POINTS = 2 ** 19;
const KEPT_VALUES = 2 * 16_384;

interface Received extends FoundSymbol {
  readonly received: Float64Array;
}

/** `percents` are the EVMs at these `advances`. */
export function createDemodulator(
  link: Link,
  advances: readonly number[],
): { push(samples: Float64Array): void; flush(): Demodulation } {
  const { carriers, fftSize } = link;
  const follower = createSymbolFollower(link);
  const transform = createOfdmTransform(fftSize, carriers);
  const data = new Set(link.dataCarriers);
  const places = carriers.flatMap((k, i) => (data.has(k) ? 2 * i : []));
  const [unused, constellation, errors] = [new Set(data), [] as number[], [0, ...advances.map(() => 0)]];
  let [signal, symbols, turns, isReliable] = [0, 0, 0, true];

  /** How many more symbols are taken. Below 0, some were passed over. */
  let room = Math.max(140, Math.ceil(MOST_POINTS / carriers.length));

  function windowAt(advance: number): (samples: Float64Array) => Float64Array {
    const slope = phasors(carriers.map((k) => (2 * Math.PI * k * advance) / fftSize));
    return (samples) => {
      const end = samples.length - 2 * advance;
      const points = transform.demodulate(samples.subarray(end - 2 * fftSize, end), new Float64Array(slope.length));
      return multiply(points, slope, points);
    };
  }
  const others = advances.map(windowAt);
  let cleanest: ReturnType<typeof windowAt> | undefined;

  /** Σ |r/g − x|², with g fitted afresh to each subcarrier, as `conformance-sink` does. */
  function errorOf(rows: readonly Float64Array[], points: BlindFit['points']): number {
    return places.reduce((sum, i) => {
      let [sent, received, re, im] = [0, 0, 0, 0];
      for (let s = 0; s < rows.length; s++) {
        const [r, x] = [rows[s], points[s]];
        sent += x[i] ** 2 + x[i + 1] ** 2;
        received += r[i] ** 2 + r[i + 1] ** 2;
        re += r[i] * x[i] + r[i + 1] * x[i + 1];
        im += r[i + 1] * x[i] - r[i] * x[i + 1];
      }
      return sum + Math.max(0, (received * sent ** 2) / (re ** 2 + im ** 2) - sent || 0);
    }, 0);
  }

  const fitter = createBlindFitter<Received>(link, (run, { estimates, points, ...fit }) => {
    const windows = [run.map(({ received }) => received), ...others.map((at) => run.map(({ samples }) => at(samples)))];
    for (const [w, rows] of windows.entries())
      errors[w] += errorOf(
        rows.map((row, s) => divide(row, estimates[s], row)),
        points,
      );
    for (const [s, x] of points.entries()) {
      const sent = places.filter((i) => x[i] !== 0);
      for (const i of sent) {
        signal += x[i] ** 2 + x[i + 1] ** 2;
        if (unused.size > 0) unused.delete(carriers[i / 2]);
        if (constellation.length < KEPT_VALUES) constellation.push(windows[0][s][i], windows[0][s][i + 1]);
      }
      if (sent.length === 0) continue;
      symbols++;
      turns += fit.turn / (2 * Math.PI);
    }
    isReliable &&= fit.isReliable;
  });

  function receive(found: readonly FoundSymbol[]): void {
    for (const symbol of found) {
      if (--room < 0) return;
      cleanest ??= windowAt(Number(follower.acquisition?.advance));
      fitter.push({ ...symbol, received: cleanest(symbol.samples) });
    }
  }

  return {
    push: (samples) => receive(room < 0 ? [] : follower.push(samples)),
    flush() {
      receive(follower.flush());
      fitter.flush();
      if (!follower.acquisition) return { failure: String(follower.failure) };
      if (symbols < LEAST_SYMBOLS)
        return {
          failure: `found ${symbols} symbols, and an equaliser fitted to under ${LEAST_SYMBOLS} hides the error.`,
        };
      const { sample: start, offsetHz, advance } = follower.acquisition;
      const symbolsPerSecond = (link.sampleRateHz * link.cpPattern.length) / link.sampleCount(0, link.cpPattern.length);
      const [evmPercent, ...percents] = errors.map((error) => 100 * Math.sqrt(error / signal));
      const frequencyOffsetHz = offsetHz + (turns / symbols) * symbolsPerSecond;
      const unusedSubcarriers = [...unused];
      return {
        evm: { evmPercent, isReliable, frequencyOffsetHz, start, symbols, advance, unusedSubcarriers, constellation },
        percents,
        isPartial: room < 0,
      };
    },
  };
}
