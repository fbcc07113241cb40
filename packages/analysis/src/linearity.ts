import { addScaled, createRandom, energyOf } from '@ncflow/dsp';
import type { Chain } from './probe.js';
import { respond } from './response.js';
import { giveUp, nameOf } from './stage.js';

/** Rounding leaves about 1e-30 of the energy. */
const TOLERANCE = 1e-22;
/** So loud that a limiter which ordinary data seldom reaches shows itself. */
const LOUD = 1e3;

/** a += j·LOUD·b */
function combine(a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < a.length; i += 2) {
    a[i] -= LOUD * b[i + 1];
    a[i + 1] += LOUD * b[i];
  }
  return a;
}

/**
 * One experiment for all that exact analysis rests on: that f(a + j·LOUD·b) = f(a) + j·LOUD·f(b), also a whole CP
 * pattern later and under another seed.
 */
function isLinear(chain: Chain): boolean {
  const { link } = chain;
  const period = link.cpPattern.length;
  const [lead, length, delay] = [4, Math.max(12, 2 * period), period * Math.ceil(3 / period)];
  const random = createRandom('linearity');
  const draw = (): Float64Array[] =>
    Array.from({ length }, () =>
      Float64Array.from({ length: 2 * link.carriers.length }, () => 2 * random.uniform() - 1),
    );
  const send = (symbols: readonly Float64Array[], start: number, seed: number): Float64Array[] => {
    const fill = (symbol: number, points: Float64Array): void => points.set(symbols[symbol - start] ?? []);
    return respond(chain, { symbols: start + length + lead, seed, fill }).slice(start - lead);
  };

  const [a, b] = [draw(), draw()];
  const [fromA, fromB] = [send(a, lead, 1), send(b, lead, 2)];
  const together = send(
    a.map((symbol, i) => combine(symbol, b[i])),
    lead + delay,
    3,
  );
  const error = together.reduce(
    (sum, symbol, i) => sum + energyOf(addScaled(symbol, -1, combine(fromA[i], fromB[i]))),
    0,
  );
  return error <= TOLERANCE * together.reduce((sum, symbol) => sum + energyOf(symbol), 0);
}

/** Gives up, with the name of the first block at fault, unless the chain is linear, repeatable and periodic. */
export function checkLinear(chain: Chain): void {
  const culprit = chain.stages.find(({ stream }) => stream.kind === 'bits');
  if (!culprit && isLinear(chain)) return;
  const first = chain.stages.find(
    (stage, i) => stage === culprit || !isLinear({ ...chain, stages: chain.stages.slice(0, i + 1) }),
  );
  giveUp(`${nameOf(first ?? chain.stages[0])} is not linear, or is random, or changes with time.`);
}
