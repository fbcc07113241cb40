import type { Link } from '@ncflow/core';
import { columnsOf, createOfdmTransform, multiplyAdd, multiplyAdjoint } from '@ncflow/dsp';
import type { Solution } from './solve.js';

/** About the PAPR that one OFDM symbol in a thousand exceeds: 11.1 dB. */
const PEAK_LEVEL = 13;

/**
 * The mean power of each sample of a transition over that of the data: Σ_k |tone_k ∓ w_k|² + |w_k|², with w = S Aᴴ. It
 * is taken from a tone that starts, and added to one that ends.
 */
function powerEnvelope({ fftSize, carriers }: Link, { shapes, end }: Solution, lead: number): Float64Array {
  const transform = createOfdmTransform(fftSize, carriers);
  const envelope = new Float64Array(shapes.rows).fill(1);
  const basis = columnsOf(shapes);
  for (const [n, column] of columnsOf(end).entries()) {
    const withTones = transform.modulate(column, new Float64Array(2 * fftSize));
    const withItself = multiplyAdd(
      shapes,
      multiplyAdjoint(end, column, new Float64Array(2 * end.columns)),
      new Float64Array(2 * shapes.rows),
    );
    for (let i = 0; i < withItself.length; i++) {
      const tone =
        i < 2 * lead
          ? -withTones[(i + 2 * lead * (fftSize - 1)) % withTones.length]
          : withTones[(i - 2 * lead) % withTones.length];
      envelope[i >> 1] += (2 * basis[n][i] * (withItself[i] - tone) * fftSize) / carriers.length;
    }
  }
  return envelope;
}

/**
 * An estimate of how far the transitions raise the PAPR, in dB. A Gaussian sample of power P passes the level x with
 * the chance exp(−x/P), and the level rises until a symbol's samples together pass it as often as without them.
 */
export function peakGrowthDb(link: Link, solution: Solution, lead: number): number {
  const envelope = powerEnvelope(link, solution, lead);
  const samples = link.fftSize + Math.min(...link.cpPattern);
  const crossings = (level: number): number =>
    envelope.reduce(
      (sum, power) => sum + Math.exp(-level / Math.max(power, 1e-9)),
      (samples - envelope.length) * Math.exp(-level),
    );
  let [low, high] = [0, 200];
  while (high - low > 1e-3) {
    const middle = (low + high) / 2;
    if (crossings(PEAK_LEVEL * 10 ** (middle / 10)) > samples * Math.exp(-PEAK_LEVEL)) low = middle;
    else high = middle;
  }
  return low;
}
