/** Every exact result is a sum over pulses. Sums over one chain's pulses share a single pass through its blocks. */
import type { Chain } from './probe.js';
import { forEachPulse, type Pulse, type Reach, reachOf } from './pulses.js';

export interface PulseSum<Total> {
  /** How many symbols after a pulse its CPs matter for. */
  readonly beyond: number;
  add(pulse: Pulse): void;
  total(): Total;
}

/** Asks for a sum, once for each key. Reading one computes all that have been asked for so far. */
export type AskForSum = <Total>(key: unknown, start: (chain: Chain, reach: Reach) => PulseSum<Total>) => () => Total;

export function pulseSumsOf(chain: Chain): AskForSum {
  const reach = reachOf(chain);
  const keys = new Set<string>();
  const waiting = new Map<string, PulseSum<unknown>>();
  const totals = new Map<string, unknown>();

  function pass(): void {
    const sums = [...waiting.values()];
    forEachPulse(chain, reach, Math.max(...sums.map(({ beyond }) => beyond)), (pulse) => {
      for (const sum of sums) sum.add(pulse);
    });
    for (const [key, sum] of waiting) totals.set(key, sum.total());
    waiting.clear();
  }

  return (name, start) => {
    const key = JSON.stringify(name);
    if (!keys.has(key)) waiting.set(key, start(chain, reach));
    keys.add(key);
    return () => {
      if (!totals.has(key)) pass();
      return totals.get(key) as never;
    };
  };
}
