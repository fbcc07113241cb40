import { refuse } from '@ncflow/validation';
import { z } from 'zod';
import { fixedProfiles, scalableProfiles } from './profile-tables.js';

export interface DelayProfile {
  readonly delaysNs: readonly number[];
  readonly powersDb: readonly number[];
}

type ScalableName = keyof typeof scalableProfiles;
type ProfileName = keyof typeof fixedProfiles | ScalableName;
const names = Object.keys({ ...fixedProfiles, ...scalableProfiles }) as ProfileName[];

const paths = z
  .strictObject({
    delaysNs: z.array(z.number().min(0)).min(1).max(256),
    powersDb: z.array(z.number().min(-200).max(200)),
  })
  .refine(
    ({ delaysNs, powersDb }) => delaysNs.length === powersDb.length,
    'give one of powersDb for each of delaysNs.',
  );

export const profileSchema = z.union([z.enum(names), paths]);

export const delaySpreadSchema = z
  .number()
  .positive()
  .max(1e9)
  .optional()
  .meta({ description: 'The RMS delay spread of TDL-A, TDL-B or TDL-C', unit: 'ns' });

const isScalable = (profile: unknown): profile is ScalableName =>
  typeof profile === 'string' && profile in scalableProfiles;

export function resolveProfile(profile: ProfileName | DelayProfile, delaySpreadNs?: number): DelayProfile {
  if (isScalable(profile)) {
    if (delaySpreadNs === undefined)
      refuse(`missing. ${profile} needs its RMS delay spread, such as 100.`, 'delaySpreadNs');
    const { delays, powersDb } = scalableProfiles[profile];
    return { delaysNs: delays.map((delay) => delay * delaySpreadNs), powersDb };
  }
  if (delaySpreadNs !== undefined)
    refuse('this profile has its own delays. Leave it out, or use TDL-A, TDL-B or TDL-C.', 'delaySpreadNs');
  return typeof profile === 'string' ? fixedProfiles[profile] : profile;
}

export interface Taps {
  /** In samples. */
  readonly delays: readonly number[];
  /** They sum to 1. */
  readonly powers: readonly number[];
}

/** Puts each path on its nearest sample, unless told not to. Rayleigh paths that share a delay are a single path with their summed power. */
export function sampleProfile(
  { delaysNs, powersDb }: DelayProfile,
  sampleRateHz: number,
  isFractional: boolean = false,
): Taps {
  const powers = powersDb.map((decibels) => 10 ** (decibels / 10));
  const total = powers.reduce((a, b) => a + b);
  const taps = new Map<number, number>();
  for (const [path, nanoseconds] of delaysNs.entries()) {
    const exact = nanoseconds * 1e-9 * sampleRateHz;
    const nearest = Math.round(exact);
    const delay = isFractional && Math.abs(exact - nearest) > 1e-9 ? exact : nearest;
    taps.set(delay, (taps.get(delay) ?? 0) + powers[path] / total);
  }
  return { delays: [...taps.keys()], powers: [...taps.values()] };
}
