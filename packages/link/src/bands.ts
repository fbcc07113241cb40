import type { Link } from './link.js';
import { nrGridWidthsHz } from './presets.js';

export interface Band {
  readonly centerHz: number;
  readonly bandwidthHz: number;
}

/** From the first used subcarrier to the last, with half a spacing beyond each. */
export function usedBand({ carriers, spacingHz }: Link): Band {
  const [first, last] = [carriers[0], carriers[carriers.length - 1]];
  return { centerHz: ((first + last) / 2) * spacingHz, bandwidthHz: (last - first + 1) * spacingHz };
}

/** Where the channel's power is measured. A standard's band lies about DC, whichever subcarriers are in use. */
export const measuredBand = (link: Link): Band =>
  link.measurementBandwidthHz ? { centerHz: 0, bandwidthHz: link.measurementBandwidthHz } : usedBand(link);

/**
 * The width over which leakage is measured. NR's is the widest grid of any spacing in the channel: TS 38.104 table
 * 6.6.3.2-1. A stored link names no preset, so NR is known by its channel and grid.
 */
export function adjacentBandwidthHz(link: Link): number {
  const grids = nrGridWidthsHz(link.channelSpacingHz ?? 0);
  return grids.includes(link.measurementBandwidthHz ?? 0) ? Math.max(...grids) : measuredBand(link).bandwidthHz;
}

/** From the used subcarriers to the nearer adjacent band, if the link says where those are. */
export function adjacentGapHz(link: Link, bandwidthHz: number = adjacentBandwidthHz(link)): number | undefined {
  if (link.channelSpacingHz === undefined) return undefined;
  const [used, measured] = [usedBand(link), measuredBand(link)];
  const reach = Math.abs(used.centerHz - measured.centerHz) + used.bandwidthHz / 2;
  return link.channelSpacingHz - bandwidthHz / 2 - reach;
}
