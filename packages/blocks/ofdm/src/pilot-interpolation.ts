/** How the channel on each subcarrier follows from that on the pilots of its own band. */
import type { Link } from '@ncflow/core';
import { type Cholesky, cholesky, memoize } from '@ncflow/dsp';
import { bandsOf } from '@ncflow/link';

/** Ĥ = weightsᴴ y, where y is the channel on a run of pilots, from the link's `first`. */
export interface Stencil {
  readonly first: number;
  readonly weights: Float64Array;
}

/** What a Wiener filter is designed for: echoes anywhere from 0 to `maxDelay` samples, and this much noise. */
export interface Prior {
  readonly maxDelay: number;
  readonly noiseVariance: number;
}

/** Gives the weights of some neighbouring pilots, for any subcarrier k. */
type Rule = (pilots: readonly number[]) => (k: number) => Float64Array;

const WIENER_PILOTS = 16;
/** The design's delays reach this share further at each end: at its very edge, the error is highest. */
const DELAY_MARGIN = 1 / 8;
/** With less noise than this, the pilots' correlation is too near to singular. */
const LEAST_NOISE = 1e-10;

const linear: Rule =
  ([low, high]) =>
  (k) => {
    if (high === undefined) return Float64Array.of(1, 0);
    const share = Math.max(0, Math.min(1, (k - low) / (high - low)));
    return Float64Array.of(1 - share, 0, share, 0);
  };

/** weights = (R + σ² I)⁻¹ r, with R the correlation among the pilots, and r theirs with subcarrier k. */
function wiener({ maxDelay, noiseVariance }: Prior, fftSize: number): Rule {
  /** E[H_{k+lag} H_k*] */
  function correlation(lag: number): number[] {
    const angle = (Math.PI * lag * maxDelay) / fftSize;
    const spread = (1 + 2 * DELAY_MARGIN) * angle;
    const size = spread === 0 ? 1 : Math.sin(spread) / spread;
    return [size * Math.cos(angle), -size * Math.sin(angle)];
  }
  return (pilots) => {
    const rows = pilots.map((k, u) => Float64Array.from(pilots.slice(0, u + 1).flatMap((p) => correlation(k - p))));
    for (const [u, row] of rows.entries()) row[2 * u] += Math.max(noiseVariance, LEAST_NOISE);
    const { whiten, unwhiten } = cholesky(rows) as Cholesky;
    return (k) => unwhiten(whiten(Float64Array.from(pilots.flatMap((p) => correlation(p - k)))));
  };
}

/** Each band's subcarriers, and the pilots among them. */
export function pilotBands(link: Link): { band: number[]; pilots: number[] }[] {
  const all = new Set(link.pilotCarriers);
  return bandsOf(link.carriers).map((band) => ({ band, pilots: band.filter((k) => all.has(k)) }));
}

/** A stencil for each used subcarrier: Wiener's for a prior, and else a straight line. Each band must have a pilot. */
export const designStencils = memoize((link: Link, prior: Prior | undefined): Stencil[] => {
  const [rule, most] = prior ? [wiener(prior, link.fftSize), WIENER_PILOTS] : [linear, 2];
  const stencils: Stencil[] = [];
  let earlier = 0;
  for (const { band, pilots } of pilotBands(link)) {
    const count = Math.min(most, pilots.length);
    let start = 0;
    let weigh = rule(pilots.slice(0, count));
    for (const k of band) {
      // Half of the run lies on each side of k, as far as the band allows.
      if (start + count < pilots.length && k > pilots[start + most / 2]) {
        start++;
        weigh = rule(pilots.slice(start, start + count));
      }
      stencils.push({ first: earlier + start, weights: weigh(k) });
    }
    earlier += pilots.length;
  }
  return stencils;
}, 64);

export function interpolate(stencils: readonly Stencil[], onPilots: Float64Array, out: Float64Array): void {
  for (let k = 0; k < stencils.length; k++) {
    const { first, weights } = stencils[k];
    let re = 0;
    let im = 0;
    for (let i = 0, at = 2 * first; i < weights.length; i += 2, at += 2) {
      re += weights[i] * onPilots[at] + weights[i + 1] * onPilots[at + 1];
      im += weights[i] * onPilots[at + 1] - weights[i + 1] * onPilots[at];
    }
    out[2 * k] = re;
    out[2 * k + 1] = im;
  }
}
