import { createRandom } from '@ncflow/dsp';
import type { Link } from './link.js';

/** Moves one symbol's points between all used subcarriers, those with data, and those with pilots. */
export interface PilotGrid {
  /** Fills `points` with the data and that symbol's pilots. */
  assemble(data: Float64Array, symbol: number, points: Float64Array): void;
  /** Overwrites the pilots' places in `points` with what was sent there. */
  restorePilots(symbol: number, points: Float64Array): void;
  takeData(points: Float64Array, out: Float64Array): Float64Array;
  takePilots(points: Float64Array, out: Float64Array): Float64Array;
}

/** QPSK that depends on the symbol's index alone. Pilots that repeated would put lines in the spectrum. */
export function pilotValues(symbol: number, out: Float64Array): Float64Array {
  const random = createRandom(`pilots/${symbol}`);
  for (let i = 0, word = 0; i < out.length; i++, word >>>= 1) {
    if (i % 32 === 0) word = random.word();
    out[i] = word & 1 ? -Math.SQRT1_2 : Math.SQRT1_2;
  }
  return out;
}

/** Of a list with an entry for each used subcarrier, symbol after symbol, the entries of those with data. */
export function withoutPilots<Value>(values: readonly Value[], link: Link, valuesPerCarrier: number = 1): Value[] {
  const { carriers } = link;
  const pilots = new Set(link.pilotCarriers);
  return values.filter((_, i) => !pilots.has(carriers[Math.floor(i / valuesPerCarrier) % carriers.length]));
}

function gather(points: Float64Array, offsets: Int32Array, out: Float64Array): Float64Array {
  for (let i = 0; i < offsets.length; i++) out[i] = points[offsets[i]];
  return out;
}

function scatter(values: Float64Array, offsets: Int32Array, points: Float64Array): void {
  for (let i = 0; i < offsets.length; i++) points[offsets[i]] = values[i];
}

/** A link without pilots has none. */
export function createPilotGrid({ carriers, dataCarriers, pilotCarriers }: Link): PilotGrid | undefined {
  if (pilotCarriers.length === 0) return undefined;
  const places = new Map(carriers.map((k, i) => [k, 2 * i]));
  const [dataAt, pilotsAt] = [dataCarriers, pilotCarriers].map((some) =>
    Int32Array.from({ length: 2 * some.length }, (_, i) => (places.get(some[i >> 1]) as number) + (i % 2)),
  );
  const sent = new Float64Array(pilotsAt.length);
  const restorePilots = (symbol: number, points: Float64Array): void =>
    scatter(pilotValues(symbol, sent), pilotsAt, points);
  return {
    assemble(data, symbol, points) {
      scatter(data, dataAt, points);
      restorePilots(symbol, points);
    },
    restorePilots,
    takeData: (points, out) => gather(points, dataAt, out),
    takePilots: (points, out) => gather(points, pilotsAt, out),
  };
}
