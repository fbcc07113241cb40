import { memoize } from '../memoize.js';
import { type BaseGraph, CORE_ROWS, chooseLiftingSize, type Graph, liftGraph } from './graph.js';
import { propagate } from './layered.js';
import { createParity } from './parity.js';
import { matchRate, type RateMatching } from './rate-matching.js';
import { STEPS, SUREST, scheduleOf } from './schedule.js';

/** One code block of TS 38.212, with no CRC. Bits are bytes of 0 or 1. Calls leave nothing behind, so it can be shared. */
export interface Ldpc {
  readonly k: number;
  readonly n: number;
  readonly baseGraph: BaseGraph;
  readonly liftingSize: number;
  /** From k bits to the n that are sent. */
  encode(message: Uint8Array, out: Uint8Array): void;
  /** From n log-likelihood ratios, positive for a 0, to k bits. Gives the iterations that it used. */
  decode(llrs: Float64Array, out: Uint8Array, maxIterations?: number): number;
}

/** Layered, these do the work of about twice as many that flood. */
export const DEFAULT_ITERATIONS = 20;

/** More than all of a column's checks can outvote. */
const FILLER_BELIEF = 2 ** 13;

export const designCode = memoize((k: number, n: number, bitsPerPoint: number, baseGraph: BaseGraph): Ldpc => {
  const liftingSize = chooseLiftingSize(baseGraph, k);
  const whole = liftGraph(baseGraph, liftingSize);
  const matching = matchRate(whole, k, n, bitsPerPoint);
  // A check whose own parity bit was not sent says nothing of the others.
  const lastColumn = Math.floor(matching.buffer[matching.buffer.length - 1] / liftingSize);
  const graph = { ...whole, rows: whole.rows.slice(0, Math.max(CORE_ROWS, lastColumn + 1 - whole.messageColumns)) };
  return { k, n, baseGraph, liftingSize, encode: encoderOf(graph, matching), decode: decoderOf(graph, matching, k) };
});

function encoderOf(graph: Graph, { buffer, places }: RateMatching): Ldpc['encode'] {
  const addParity = createParity(graph);
  const codeword = new Uint8Array((graph.messageColumns + graph.rows.length) * graph.liftingSize);
  const sources = new Int32Array(places.length);
  for (const [j, place] of places.entries()) sources[place] = buffer[j % buffer.length];
  return (message, out) => {
    codeword.set(message);
    addParity(codeword);
    for (let i = 0; i < sources.length; i++) out[i] = codeword[sources[i]];
  };
}

function decoderOf(graph: Graph, { buffer, places }: RateMatching, k: number): Ldpc['decode'] {
  const size = graph.liftingSize;
  const schedule = scheduleOf(graph);
  const sent = buffer.map(schedule.placeOf);
  const message = new Int32Array(k).map((_, bit) => schedule.placeOf(bit));
  const prior = new Int16Array(schedule.length);
  for (let filler = k; filler < graph.messageColumns * size; filler++) {
    prior[schedule.placeOf(filler)] = prior[schedule.placeOf(filler) + size] = FILLER_BELIEF;
  }
  const beliefs = new Int16Array(schedule.length);

  return (llrs, out, maxIterations = DEFAULT_ITERATIONS) => {
    beliefs.set(prior);
    for (let i = 0; i < sent.length; i++) {
      let sum = llrs[places[i]];
      for (let j = i + sent.length; j < places.length; j += sent.length) sum += llrs[places[j]];
      // Opposite infinities sum to NaN, which is stored as 0: no knowledge.
      const steps = Math.floor(sum * STEPS + 0.5);
      beliefs[sent[i]] = beliefs[sent[i] + size] = Math.max(-SUREST, Math.min(steps, SUREST));
    }
    const iterations = propagate(schedule, beliefs, maxIterations);
    for (let i = 0; i < k; i++) out[i] = beliefs[message[i]] >>> 31;
    return iterations;
  };
}
