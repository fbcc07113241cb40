/** A preset's own sample rate seldom holds its neighbours, so it is raised as far as the question needs. */
import type { Link, LinkSpec, Problem, Stream } from '@ncflow/core';
import { limitsOf, readLink, usedBand } from '@ncflow/link';
import { bandsOf } from '@ncflow/sinks/internal';
import { InputError } from '@ncflow/validation';
import type { StudyOptions } from './options.js';

/** What is to be measured, besides the link's standard. */
export interface Question {
  readonly bands?: StudyOptions['bands'];
  readonly mask?: unknown;
}

/** Past this, the question is more likely a slip. */
const MOST = 16;

function bandsReachHz(link: Link, bands: NonNullable<Question['bands']>): number {
  try {
    const stream = { link, sampleRateHz: Number.POSITIVE_INFINITY } as Stream;
    const { centerHz, offsetHz, bandwidthHz, adjacentBandwidthHz = bandwidthHz } = bandsOf(bands, stream);
    return Math.abs(centerHz) + offsetHz + adjacentBandwidthHz / 2;
  } catch (error) {
    // The sink itself refuses bands that are at fault, and by name.
    if (error instanceof InputError) return 0;
    throw error;
  }
}

function standardReachHz(link: Link): number {
  const { mask, aclr } = limitsOf(link);
  return Math.max(
    ...mask.segments.map(({ fromHz, toHz, isOpen, bandwidthHz }) => (isOpen ? fromHz : toHz) + bandwidthHz / 2),
    ...aclr.neighbours.map(({ offsetHz, bandwidthHz }) => offsetHz + bandwidthHz / 2),
  );
}

const maskReachHz = (link: Link, corners: readonly number[][]): number =>
  Math.abs(usedBand(link).centerHz) + Math.max(...corners.map((corner) => Math.abs(corner?.[0]) || 0));

/** The link as it is given, unless it is a preset whose sample rate the user has left alone. */
export function linkFor(spec: LinkSpec, { bands, mask }: Question, onWarning: (warning: Problem) => void): Link {
  const link = readLink(spec, onWarning);
  const written = typeof spec === 'string' ? { preset: spec } : spec;
  if (!('preset' in written) || written.oversample !== undefined || written.fftSize !== undefined) return link;
  const reachHz = Math.max(
    bands ? bandsReachHz(link, bands) : 0,
    link.standard ? standardReachHz(link) : 0,
    Array.isArray(mask) ? maskReachHz(link, mask) : 0,
  );
  const oversample = 2 ** Math.ceil(Math.log2((2 * reachHz) / link.sampleRateHz));
  if (!(oversample > 1 && oversample <= MOST)) return link;
  onWarning({
    message: `the link is oversampled ${oversample} times, to show ${reachHz / 1e6} MHz from its centre. Lengths count samples at that rate. Set link.oversample to choose.`,
  });
  return readLink({ ...written, oversample });
}
