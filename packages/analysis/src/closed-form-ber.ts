/**
 * The exact bit error rate of Gray-coded square QAM with hard decisions, at an SNR per point (Es/N0). Each decision
 * region's probability is a difference of two tails, weighed by the bits in which it differs from what was sent.
 */
import { erfc, grayDistance } from '@ncflow/dsp';

/** `tail(g)` is the chance that noise carries a point past a boundary whose squared distance is g times N0. */
function qamBer(bitsPerPoint: number, snr: number, tail: (ratio: number) => number): number {
  if (snr === Number.POSITIVE_INFINITY) return 0;
  if (bitsPerPoint === 1) return tail(snr);
  const levels = 2 ** (bitsPerPoint / 2);
  const unit = (3 * snr) / (2 * (levels * levels - 1));
  let errors = 0;
  // Crossing the boundary below level `to` changes the count of wrong bits. Downward crossings mirror these.
  for (let sent = 0; sent < levels; sent++) {
    for (let to = sent + 1; to < levels; to++) {
      errors += 2 * (grayDistance(sent, to) - grayDistance(sent, to - 1)) * tail(unit * (2 * (to - sent) - 1) ** 2);
    }
  }
  return errors / (levels * (bitsPerPoint / 2));
}

export const awgnBer = (bitsPerPoint: number, snr: number): number =>
  qamBer(bitsPerPoint, snr, (g) => erfc(Math.sqrt(g)) / 2);

/** With a known channel. The tail is ½(1 − √(g/(1+g))), written so that nothing cancels. */
export const rayleighBer = (bitsPerPoint: number, snr: number): number =>
  qamBer(bitsPerPoint, snr, (g) => 1 / (2 * (1 + g) * (1 + Math.sqrt(g / (1 + g)))));
