import type { Link } from '@ncflow/core';
import { checkPower, type Limits, limitsOf } from '@ncflow/link';
import { leakageWeight, POINTS_PER_SUBCARRIER } from './leakage-weight.js';

const toDb = (ratio: number): number => 10 * Math.log10(ratio);

/** The most power per Hz that the limits allow this far from the centre, in dB over the whole signal's. */
function allowedDb({ mask, aclr, powerDbm = 0 }: Limits, usedHz: number, hz: number): number {
  const ofMask = mask.segments.flatMap(({ fromHz, toHz, fromDb, toDb: lastDb, bandwidthHz }, i) => {
    // The last level is kept up beyond the mask's end, or leakage would be moved there.
    if (hz < fromHz - bandwidthHz / 2 || (hz > toHz + bandwidthHz / 2 && i < mask.segments.length - 1)) return [];
    const share = hz <= fromHz ? 0 : Math.min(1, (hz - fromHz) / (toHz - fromHz));
    const level = fromDb + share * (lastDb - fromDb);
    return mask.unit === 'dBm' ? level - powerDbm - toDb(bandwidthHz) : level - toDb(usedHz);
  });
  const ofNeighbours = aclr.neighbours
    .filter(({ offsetHz, bandwidthHz }) => Math.abs(hz - offsetHz) <= bandwidthHz / 2)
    .map(({ minDb, orDbm = -Infinity, bandwidthHz }) => Math.max(-minDb, orDbm - powerDbm) - toDb(bandwidthHz));
  return Math.min(...ofMask, ...ofNeighbours);
}

/**
 * How much leakage matters under the link's standard, in FFT order: 1 / what its mask and ACLR limits allow, with a mean
 * of 1. It is 0 within `guard` of a used subcarrier. A notch counts as much as the strictest limit.
 */
export function maskWeight(link: Link, guard: number, notches: readonly (readonly number[])[]): Float64Array {
  const limits = limitsOf(link);
  checkPower(limits);
  const usedHz = link.carriers.length * link.spacingHz;
  const weight = leakageWeight(link, guard, []).map((beyondGuard, point, { length }) => {
    const hz = (Math.min(point, length - point) * link.spacingHz) / POINTS_PER_SUBCARRIER;
    return beyondGuard > 0 ? 10 ** (-allowedDb(limits, usedHz, hz) / 10) : 0;
  });
  const strictest = weight.reduce((a, b) => Math.max(a, b)) || 1;
  for (const [point, inNotch] of leakageWeight(link, link.fftSize, notches).entries())
    if (inNotch) weight[point] = strictest;
  const mean = weight.reduce((a, b) => a + b) / weight.length;
  return weight.map((value) => value && value / mean);
}
