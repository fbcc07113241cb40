/** A pulse is all that one unit value, on one subcarrier of one symbol, makes a linear chain put out. */
import { dataLength } from '@ncflow/core/internal';
import { createRandom, energyOf } from '@ncflow/dsp';
import { checkLinear } from './linearity.js';
import { type Echo, type Placement, placePulses, twinsOf } from './phases.js';
import { type Chain, probe } from './probe.js';
import { kindOf, respond, symbolsIn } from './response.js';
import { giveUp } from './stage.js';

/** What is cut off a pulse lies 220 dB under it. */
const NEGLIGIBLE = 1e-22;
/** Past these, simulation is the quicker way. */
const [MAX_PULSE_SAMPLES, MAX_SAMPLES] = [2 ** 22, 2 ** 33];

/** How far a pulse reaches, in symbols beyond its own. */
export interface Reach {
  readonly before: number;
  readonly after: number;
  /** How many symbols hold all but a millionth of it. */
  readonly bulk: number;
  /** For each symbol of the CP pattern, the first whose pulses are the same. */
  readonly twins: readonly number[];
}

/** It fills the symbols from `symbol − before` to `symbol + after`. */
export interface Pulse extends Placement {
  /** Reused for the next pulse. */
  readonly data: Float64Array;
  /** The response of a fixed channel on that subcarrier, and 1 if there is none. */
  readonly gain: readonly [number, number];
}

/** The reach of one symbol of random points, placed by how much silence is kept around it. */
function reachFrom(chain: Chain, place: (margin: number) => number): Omit<Reach, 'twins'> & { echo: Echo } {
  for (let margin = 8; margin * chain.link.fftSize <= MAX_PULSE_SAMPLES; margin *= 4) {
    const at = place(margin);
    const random = createRandom('reach');
    const fill = (symbol: number, points: Float64Array): void => {
      if (symbol === at) points.set(points.map(() => random.uniform() - 0.5));
    };
    const output = respond(chain, { symbols: at + margin + 1, fill });
    const energies = output.map(energyOf);
    const total = energies.reduce((a, b) => a + b);
    const offsetsAbove = (share: number): number[] =>
      energies.flatMap((energy, symbol) => (energy > share * total ? symbol - at : []));
    const offsets = offsetsAbove(NEGLIGIBLE);
    const [before, after] = [Math.max(0, -(offsets[0] ?? 0)), Math.max(0, offsets.at(-1) ?? 0)];
    const echo = output.slice(at - before, at + after + 1);
    if (Math.max(before, after) <= margin - 3) return { before, after, bulk: offsetsAbove(1e-6).length, echo };
  }
  return giveUp('the effect of one symbol on later ones does not die out, as with a precoder and no CP.');
}

/** Checks that the chain has pulses at all, and finds how long they are. */
export function reachOf(chain: Chain): Reach {
  checkLinear(chain);
  const { cpPattern, carriers, fftSize } = chain.link;
  // A block may treat the first symbol apart, and must forget that one too.
  reachFrom(chain, () => 0);
  const period = cpPattern.length;
  const reaches = cpPattern.map((_, phase) =>
    reachFrom(chain, (margin) => period * Math.ceil(margin / period) + phase),
  );
  const [before, after, bulk] = (['before', 'after', 'bulk'] as const).map((key) =>
    Math.max(...reaches.map((reach) => reach[key])),
  );
  const samples = (before + 1 + after) * period * carriers.length * fftSize;
  if (samples > MAX_SAMPLES)
    giveUp(`its pulses come to ${samples.toPrecision(2)} samples, and the limit is ${MAX_SAMPLES.toPrecision(2)}.`);
  const isAligned = reaches.every((reach) => reach.before === before && reach.after === after);
  const twins = isAligned ? twinsOf(reaches.map(({ echo }) => echo)) : [...cpPattern.keys()];
  return { before, after, bulk, twins };
}

/**
 * Sends unit values far enough apart, on each subcarrier and each kind of symbol in the CP pattern. Symbols are of one
 * kind if their pulses are the same, and so are the CPs of the `beyond` symbols that follow those.
 */
export function forEachPulse(
  chain: Chain,
  { before, after, twins }: Reach,
  beyond: number,
  onPulse: (pulse: Pulse) => void,
): void {
  const { link } = chain;
  const span = before + 1 + after;
  // The first symbols may be special, as the precoder's is.
  const lead = 4;
  const kinds = twins.map((twin, phase) =>
    [twin, ...Array.from({ length: beyond }, (_, i) => link.cpAt(phase + after + 1 + i))].join(),
  );
  const placements = placePulses(link, kinds, lead + before, span);
  const carrierAt = new Map(placements.map(({ symbol, carrier }) => [symbol, carrier]));
  const fill = (symbol: number, points: Float64Array): void => {
    const carrier = carrierAt.get(symbol);
    if (carrier !== undefined) points[2 * carrier] = 1;
  };

  const longest = Math.max(...link.cpPattern.map((_, phase) => dataLength(kindOf(chain), link, phase, span)));
  const buffer = new Float64Array(longest);
  let [next, filled] = [0, 0];
  let gain: Pulse['gain'] = [1, 0];
  probe(chain, { symbols: placements[placements.length - 1].symbol + after + 1 + lead, fill }, (chunk) => {
    for (const [i, values] of symbolsIn(chunk).entries()) {
      const placement = placements[next];
      const offset = chunk.firstSymbol + i - (placement?.symbol ?? Number.POSITIVE_INFINITY);
      if (offset < -before) continue;
      buffer.set(values, filled);
      filled += values.length;
      const { response } = chunk.tags;
      const at = 2 * (i * link.carriers.length + placement.carrier);
      if (offset === 0 && response) gain = [response[at], response[at + 1]];
      if (offset < after) continue;
      onPulse({ ...placement, data: buffer.subarray(0, filled), gain });
      [next, filled] = [next + 1, 0];
    }
  });
}
