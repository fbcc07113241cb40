/** Most symbols of a CP pattern have the same neighbours, and so the same pulses. One of each kind is enough. */

import type { Link } from '@ncflow/core';
import { addScaled, energyOf } from '@ncflow/dsp';

/** Rounding leaves about 1e-30 of the energy. */
const TOLERANCE = 1e-26;

/** What one symbol of random points puts out, symbol by symbol. */
export type Echo = readonly Float64Array[];

export interface Placement {
  /** The index of its subcarrier among the used ones. */
  readonly carrier: number;
  readonly symbol: number;
  /** How many symbols of the CP pattern it stands for. */
  readonly weight: number;
}

const isSame = (a: Echo, b: Echo): boolean =>
  a.every((symbol, i) => symbol.length === b[i].length) &&
  a.reduce((sum, symbol, i) => sum + energyOf(addScaled(symbol.slice(), -1, b[i])), 0) <=
    TOLERANCE * a.reduce((sum, symbol) => sum + energyOf(symbol), 0);

/** For each symbol of the CP pattern, the first one that gave the same for the same points. */
export const twinsOf = (echoes: readonly Echo[]): number[] =>
  echoes.map((echo, phase) => echoes.findIndex((other, i) => i === phase || isSame(echo, other)));

/** A place from `first` on, and at least `span` from the last, for each subcarrier of each kind of symbol. */
export function placePulses({ carriers }: Link, kinds: readonly string[], first: number, span: number): Placement[] {
  const sent = new Map(kinds.map((kind) => [kind, 0]));
  const weights = kinds.map((kind) => kinds.filter((other) => other === kind).length);
  const placements: Placement[] = [];
  for (let symbol = first; placements.length < sent.size * carriers.length; ) {
    const phase = symbol % kinds.length;
    const carrier = sent.get(kinds[phase]) as number;
    if (carrier < carriers.length) {
      placements.push({ carrier, symbol, weight: weights[phase] });
      sent.set(kinds[phase], carrier + 1);
    }
    symbol += carrier < carriers.length ? span : 1;
  }
  return placements;
}
