/**
 * Fits r[s, k] ≈ g[k] exp(j (φ[s] + k δ s)) x[s, k] to a run of symbols s, with x the nearest constellation points:
 * a gain for each subcarrier, a common phase for each symbol, and the clock's drift. The raised points give the first
 * guess, and decisions refine it. So each g[k] is known only up to a turn that maps the constellation onto itself.
 */
import type { Link } from '@ncflow/core';
import { addScaled, createConstellation, divide, energyOf, multiply, phasors } from '@ncflow/dsp';
import { findRamp } from './phase-ramp.js';
import { indexOfMost, orderOf, quantile, raise, range } from './power-law.js';

export interface BlindFit {
  /** For each symbol: what the received points are to be divided by. It is 0 where nothing was sent. */
  readonly estimates: readonly Float64Array[];
  /** For each symbol: the decisions. They are 0 where nothing was sent, and on pilots the points as they came. */
  readonly points: readonly Float64Array[];
  /** The mean growth of φ in a symbol, in radians. */
  readonly turn: number;
  /** False if so much of the error lies near the decisions' boundaries that more must lie beyond them. */
  readonly isReliable: boolean;
}

/** A gain fitted to N symbols hides 1/N of their error's power. */
export const LEAST_SYMBOLS = 20;
/** Symbols in a fit. The last takes those that are left too. */
const RUN = 140;
/** A symbol or a subcarrier with less than this share of the usual power is unused. */
const UNUSED = 0.03;
/** Decisions go on while a round takes this share off the error's power. */
const [PROGRESS, MOST_ROUNDS] = [0.002, 30];
/** Gaussian errors put this share of their power beyond 3/4 of the way to a boundary when they read about 2% low. */
const [DOUBTFUL_SHARE, NEAR_BOUNDARY] = [0.22, 0.75];

type Rows = readonly Float64Array[];

const columnOf = (rows: Rows, i: number): Float64Array => {
  const column = new Float64Array(2 * rows.length);
  for (let s = 0; s < rows.length; s++) {
    column[2 * s] = rows[s][2 * i];
    column[2 * s + 1] = rows[s][2 * i + 1];
  }
  return column;
};

/** Σ a b* */
function inner(a: Float64Array, b: Float64Array): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i + 1] * b[i] - a[i] * b[i + 1];
  }
  return [re, im];
}

const angleOf = ([re, im]: readonly number[]): number => Math.atan2(im, re);
const over = (a: Float64Array, b: Float64Array): Float64Array => divide(a, b, new Float64Array(a.length));
const sumOf = (pairs: readonly (readonly number[])[]): number[] =>
  pairs.reduce<number[]>(([re, im], pair) => [re + pair[0], im + pair[1]], [0, 0]);

function slopeOf(values: readonly number[], places: readonly number[]): number {
  const mean = places.reduce((sum, place) => sum + place, 0) / places.length;
  const [cross, spread] = sumOf(places.map((place, i) => [(place - mean) * values[i], (place - mean) ** 2]));
  return cross / spread || 0;
}

/** Gives the nearest points, and 0 for 0. */
function createDecider({ bitsPerPoint }: Link): (points: Float64Array) => Float64Array {
  const constellation = createConstellation(bitsPerPoint);
  return (points) => {
    const bits = constellation.demap(points, new Uint8Array((bitsPerPoint * points.length) / 2));
    const nearest = constellation.map(bits, new Float64Array(points.length));
    for (let i = 0; i < points.length; i += 2) if (points[i] === 0 && points[i + 1] === 0) nearest.fill(0, i, i + 2);
    return nearest;
  };
}

/** One subcarrier's gain, refined by decisions from a guess, and the power of the error that is left. */
function settle(column: Float64Array, guess: number[], decide: ReturnType<typeof createDecider>) {
  let [gain, error] = [guess, 0];
  const gains = new Float64Array(column.length);
  for (let round = 0; round < 2; round++) {
    for (let i = 0; i < gains.length; i++) gains[i] = gain[i & 1];
    const points = decide(over(column, gains));
    const energy = energyOf(points) || 1;
    gain = inner(column, points).map((part) => part / energy);
    error = energyOf(column) - energy * (gain[0] ** 2 + gain[1] ** 2);
  }
  return { gain, error };
}

/** The common phases by the raised points alone, each from its neighbours too, and with no jumps. */
function roughPhases(raised: Rows, order: number): number[] {
  const mean = new Float64Array(raised[0].length);
  for (const row of raised) for (let i = 0; i < row.length; i++) mean[i] += row[i];
  const sums = raised.map((row) => inner(row, mean));
  const reach = Math.ceil(1200 / mean.length);
  let last = 0;
  return sums.map((_, s) => {
    const angle = angleOf(sumOf(sums.slice(Math.max(0, s - reach), s + reach + 1)));
    last = angle + 2 * Math.PI * Math.round((last - angle) / (2 * Math.PI));
    return last / order;
  });
}

/** From a point to its decision's boundary, along one axis. */
const boundaryOf = ({ bitsPerPoint }: Link): number => Math.sqrt(1.5 / (2 ** Math.max(2, bitsPerPoint) - 1));

const distanceOf = (a: Float64Array, b: Float64Array): number => energyOf(addScaled(a, -1, b.slice()));

/** The small turn that brings a symbol's points nearest the constellation, where decisions alone would not pull it in. */
function bestTurn(row: Float64Array, decide: ReturnType<typeof createDecider>, link: Link): number {
  const turns = range(13).map((i) => ((i - 6) * Math.min(0.2, boundaryOf(link))) / 2);
  const nearness = turns.map((turn) => {
    const turned = over(row, phasors(link.carriers.map(() => turn)));
    return -distanceOf(turned, decide(turned));
  });
  return turns[indexOfMost(nearness)];
}

/** The RMS error, over the distance to a boundary. */
const MOST_ERROR = 0.6;

function holdsUp(equalized: Rows, points: Rows, link: Link): boolean {
  const boundary = boundaryOf(link);
  let [all, doubtful] = [0, 0];
  for (const [s, row] of equalized.entries()) {
    for (let i = 0; i < row.length; i++) {
      const error = (row[i] - points[s][i]) ** 2;
      all += error;
      if (error > (NEAR_BOUNDARY * boundary) ** 2) doubtful += error;
    }
  }
  // A denser constellation puts every point well off its decision, and yet none near a boundary.
  const count = equalized.reduce((sum, { length }) => sum + length / 2, 0);
  return doubtful <= DOUBTFUL_SHARE * all && all <= count * (MOST_ERROR * boundary) ** 2;
}

function fitBlindly(received: Rows, slips: readonly number[], link: Link): BlindFit {
  const { carriers, fftSize } = link;
  const [order, decide, pilots] = [orderOf(link), createDecider(link), new Set(link.pilotCarriers)];
  const energies = received.map(energyOf);
  const least = UNUSED * quantile(energies, 0.9);
  const sent = range(received.length).filter((s) => energies[s] > least);
  const rows = received.map((row, s) => (energies[s] > least ? row : new Float64Array(row.length)));
  const powers = carriers.map((_, i) => energyOf(columnOf(rows, i)) / (sent.length || 1));
  const faint = UNUSED * quantile(powers, 0.9);
  const sizes = powers.map((power) => (power > faint ? Math.sqrt(power) : 0));
  const isData = carriers.map((k, i) => sizes[i] > 0 && !pilots.has(k));

  let [phases, drift] = [rows.map(() => 0), 0];
  let gains = Float64Array.from(sizes.flatMap((size, i) => [isData[i] ? size : 0, 0]));
  const turnsAt = (s: number): Float64Array =>
    phasors(carriers.map((k) => phases[s] + k * (drift * (s - rows.length / 2) + (2 * Math.PI * slips[s]) / fftSize)));
  const steadied = (): Rows => rows.map((row, s) => over(row, turnsAt(s)));
  const raised = (): Rows => steadied().map((row) => raise(over(row, gains), order));

  const ramp = findRamp(raised(), link);
  [phases, drift] = [phases.map((_, s) => ramp.turn * s), ramp.drift];
  phases = roughPhases(raised(), order).map((phase, s) => phase + phases[s]);
  const first = raised();
  const ones = phasors(rows.map(() => (Math.PI * order) / 4));
  const angles = carriers.map((_, i) => angleOf(inner(columnOf(first, i), ones)));
  const steps = angles.slice(1).map((angle, i) => [Math.cos(angle - angles[i]), Math.sin(angle - angles[i])]);
  const delay = angleOf(sumOf(steps)) / order;
  let fits = angles.map((angle, i) => ({
    gain: [Math.cos, Math.sin].map((part) => sizes[i] * part(angle / order)),
    error: 0,
  }));

  const data = range(carriers.length).filter((i) => isData[i]);
  const middle = data.reduce((sum, i) => sum + carriers[i], 0) / (data.length || 1);
  for (let round = 0, lastError = Infinity; ; round++) {
    const steady = steadied();
    fits = fits.map((fit, i) => (isData[i] ? settle(columnOf(steady, i), fit.gain, decide) : fit));
    // A dense constellation can settle on a wrong gain. A neighbour that has found the right one leads it out.
    for (const sweep of [data, [...data].reverse()]) {
      for (const [n, i] of sweep.slice(1).entries()) {
        const from = sweep[n];
        if (fits[i].error < 1.2 * fits[from].error) continue;
        const guess = multiply(
          Float64Array.from(fits[from].gain),
          phasors([delay * (carriers[i] - carriers[from])]),
          new Float64Array(2),
        );
        const other = settle(columnOf(steady, i), [...guess], decide);
        if (other.error < fits[i].error) fits[i] = other;
      }
    }
    gains = Float64Array.from(fits.flatMap(({ gain }, i) => (isData[i] ? gain : [0, 0])));
    const equalized = steady.map((row) => over(row, gains));
    const points = equalized.map(decide);
    const error = data.reduce((sum, i) => sum + fits[i].error, 0);
    const hasSettled = round > 1 && error >= (1 - PROGRESS) * lastError;
    lastError = error;
    if (hasSettled || round === MOST_ROUNDS) {
      const all = Float64Array.from(fits.flatMap(({ gain }) => gain));
      const estimates = rows.map((_, s) =>
        energies[s] > least ? multiply(all, turnsAt(s), new Float64Array(all.length)) : new Float64Array(all.length),
      );
      const isReliable = holdsUp(equalized, points, link);
      for (const [i, k] of carriers.entries()) {
        if (!pilots.has(k)) continue;
        for (const s of sent)
          points[s].set(over(rows[s].subarray(2 * i, 2 * i + 2), estimates[s].subarray(2 * i, 2 * i + 2)), 2 * i);
      }
      return {
        estimates,
        points,
        isReliable,
        turn: slopeOf(
          sent.map((s) => phases[s]),
          sent,
        ),
      };
    }
    const distances = equalized.map((row, s) => distanceOf(row, points[s]));
    const usual = quantile(
      sent.map((s) => distances[s]),
      0.5,
    );
    const tilts = sent.map((s) => {
      const [y, x] = [equalized[s], points[s]];
      phases[s] += (distances[s] > 1.5 * usual && bestTurn(y, decide, link)) || angleOf(inner(y, x));
      let [cross, spread] = [0, 0];
      for (const i of data) {
        cross += (carriers[i] - middle) * (y[2 * i + 1] * x[2 * i] - y[2 * i] * x[2 * i + 1]);
        spread += (carriers[i] - middle) ** 2 * (x[2 * i] ** 2 + x[2 * i + 1] ** 2);
      }
      return cross / spread || 0;
    });
    const more = slopeOf(tilts, sent);
    drift += more;
    phases = phases.map((phase, s) => phase - more * middle * (s - rows.length / 2));
  }
}

/** Gathers symbols into runs, and hands each to `onFit`. `slip` is the synchronizer's. */
export function createBlindFitter<Item extends { readonly received: Float64Array; readonly slip: number }>(
  link: Link,
  onFit: (items: readonly Item[], fit: BlindFit) => void,
): { push(item: Item): void; flush(): void } {
  const held: Item[] = [];
  function fit(count: number): void {
    const items = held.splice(0, count);
    if (count > 0)
      onFit(
        items,
        fitBlindly(
          items.map(({ received }) => received),
          items.map(({ slip }) => slip - items[0].slip),
          link,
        ),
      );
  }
  return {
    push(item) {
      if (held.push(item) === 2 * RUN) fit(RUN);
    },
    flush: () => fit(held.length),
  };
}
