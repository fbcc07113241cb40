/**
 * A tone that is switched on has the spectrum E_k(w) = 1 / (1 − exp(j(w_k − w))). Taking a signal a from the L
 * samples that begin `lead` before that costs
 *
 *     mean over w of weight(w) |E_k(w) − A(w)|²  +  λ · (what FFT windows see on used subcarriers)  +  μ ‖a‖²
 *       =  c_k − 2 Re(aᴴ b_k) + aᴴ (H + μI) a.
 *
 * A tone that is switched off takes the same a, with the other sign. So one solution serves every join and every CP.
 */
import type { Link } from '@ncflow/core';
import { createOfdmTransform } from '@ncflow/dsp';
import type { Taps } from '@ncflow/link';
import type { Leakage } from './leakage.js';

export interface Penalties {
  /** λ */
  readonly interferenceWeight: number;
  /** μ */
  readonly regularization: number;
}

/** Where a transition lies: from `lead` samples before the join. */
export interface Extent {
  readonly length: number;
  readonly lead: number;
}

export interface Problem {
  readonly link: Link;
  /** H[u, v] = leakage[u − v] + λ (echo[v] + lastEcho[u]) projection[u − v], for u ≥ v. The projection is periodic. */
  readonly leakage: Float64Array;
  readonly projection: Float64Array;
  readonly echo: readonly number[];
  readonly lastEcho: readonly number[];
  /** b_k, for the subcarrier at this place among the link's. Together they are the columns of B. */
  target(place: number, out?: Float64Array): Float64Array;
  /** Σ_k c_k */
  readonly plainCost: number;
  /** What echoes longer than the CP carry onto used subcarriers, with no transition at all. */
  readonly plainInterference: number;
}

/** b_k[u] = mean of weight(w) E_k(w) exp(jwu), by b_k[u] = exp(jw_k) b_k[u−1] + r[u]. */
function targetOf(
  { carriers, fftSize }: Link,
  { correlation: r, atJoin }: Leakage,
  { length, lead }: Extent,
): Problem['target'] {
  return (place, b = new Float64Array(2 * length)) => {
    const k = carriers[place];
    const [cos, sin] = [Math.cos((2 * Math.PI * k) / fftSize), Math.sin((2 * Math.PI * k) / fftSize)];
    const join = 2 * lead;
    b.set(atJoin[place], join);
    for (let i = join + 2; i < b.length; i += 2) {
      b[i] = cos * b[i - 2] - sin * b[i - 1] + r[i - join];
      b[i + 1] = cos * b[i - 1] + sin * b[i - 2] + r[i - join + 1];
    }
    // The same, backwards: r[−u] is the conjugate of r[u].
    for (let i = join; i > 0; i -= 2) {
      const re = b[i] - r[join - i];
      const im = b[i + 1] + r[join - i + 1];
      b[i - 2] = cos * re + sin * im;
      b[i - 1] = cos * im - sin * re;
    }
    return b;
  };
}

/** The share of the channel's power that delays sample u into the FFT window, over the CP pattern. */
function shareInWindow({ cpPattern }: Link, { delays, powers }: Taps, u: number): number {
  const shares = cpPattern.flatMap((cp) => powers.filter((_, path) => u + delays[path] >= cp));
  return shares.reduce((sum, power) => sum + power / cpPattern.length, 0);
}

/** The share that leaves sample u, before the join, in the window of the symbol before. */
const shareInLastWindow = ({ delays, powers }: Taps, u: number): number =>
  powers.reduce((sum, power, path) => (u + delays[path] < 0 ? sum + power : sum), 0);

/** The samples by which echoes overrun the CP, weighted by their power, over the CP pattern. */
function meanOverrun({ cpPattern }: Link, { delays, powers }: Taps): number {
  const overruns = cpPattern.flatMap((cp) => powers.map((power, path) => power * Math.max(0, delays[path] - cp)));
  return overruns.reduce((sum, overrun) => sum + overrun / cpPattern.length, 0);
}

/** An FFT window that is advanced sees what an echo of that delay brings, so `taps` stands for both. */
export function poseProblem(link: Link, extent: Extent, leakage: Leakage, taps: Taps): Problem {
  const { length, lead } = extent;
  const { fftSize, carriers } = link;
  // The projection onto the used subcarriers has the entries Σ_k exp(j w_k (u − v)) / M.
  const ones = Float64Array.from({ length: 2 * carriers.length }, (_, i) => (i % 2 ? 0 : 1 / Math.sqrt(fftSize)));
  const projection = createOfdmTransform(fftSize, carriers).modulate(ones, new Float64Array(2 * fftSize));
  return {
    link,
    leakage: leakage.correlation,
    projection,
    echo: Array.from({ length }, (_, u) => shareInWindow(link, taps, u - lead)),
    lastEcho: Array.from({ length }, (_, u) => shareInLastWindow(taps, u - lead)),
    target: targetOf(link, leakage, extent),
    plainCost: leakage.plainCost,
    plainInterference: carriers.length * meanOverrun(link, taps),
  };
}
