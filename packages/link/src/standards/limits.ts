/** What a standard asks of one link, in one form for every standard. */
import { refuse } from '@ncflow/validation';
import type { Link } from '../link.js';
import { checkFit } from './fit.js';
import type { Standard } from './format.js';
import { checkStandard, standards } from './names.js';

export interface MaskSegment {
  /** From the channel's centre to the measuring filter's, on both sides. */
  readonly fromHz: number;
  readonly toHz: number;
  /** The most power in the filter at each end, and a straight line in dB between. */
  readonly fromDb: number;
  readonly toDb: number;
  readonly bandwidthHz: number;
  /** It holds outwards. `toHz` is then as far as the link's sample rate shows, or `fromHz` if that is further. */
  readonly isOpen?: boolean;
}

export interface Neighbour {
  /** From centre to centre, on both sides. */
  readonly offsetHz: number;
  readonly bandwidthHz: number;
  readonly minDb: number;
  /** A power in its whole filter which passes whatever the ratio. */
  readonly orDbm?: number;
}

export interface Limits {
  readonly name: string;
  readonly title: string;
  readonly channelWidthHz: number;
  readonly powerDbm?: number;
  /** dBr is over the most that the same filter finds within the channel. */
  readonly mask: { readonly unit: 'dBm' | 'dBr'; readonly segments: readonly MaskSegment[] };
  /** The wanted filter lies about DC. Neighbours come nearest first, and some standards have none. */
  readonly aclr: { readonly bandwidthHz: number; readonly neighbours: readonly Neighbour[] };
  readonly evm: {
    /** A user's standard may have none. */
    readonly maxPercent?: number;
    /** W, centred in the shortest CP. */
    readonly windowSamples: number;
    /** Its ends, as `fft-demod`'s `advance`. They count from the CP's end, so a longer CP has the same. */
    readonly advances: readonly [late: number, early: number];
  };
  /** Which of these were not checked against the standard or a source that quotes it. */
  readonly unconfirmed: readonly string[];
}

export type LimitOverrides = Pick<Link, 'standard' | 'powerDbm'>;

function builtIn(name: string, link: Link, at: readonly string[]): Standard {
  const { title, cpShares, evmPercent, limits } = standards[name];
  const [channelWidthHz, kilohertz] = [link.channelSpacingHz as number, link.spacingHz / 1e3];
  const shortest = Math.min(...link.cpPattern);
  const lengths = cpShares(kilohertz).map((share) => Math.round(share * link.fftSize));
  if (!lengths.includes(shortest)) {
    const fitting = `${name} has a CP of ${lengths.join(' or ')} samples in an FFT of ${link.fftSize}, not ${shortest}.`;
    refuse(`${fitting} Use that cpLength, or give limits in a JSON file.`, ...at);
  }
  const maxPercent =
    evmPercent[link.modulation] ??
    refuse(
      `${name} has no ${link.modulation}. Set link.modulation to one of ${Object.keys(evmPercent).join(', ')}.`,
      ...at,
    );
  const channel = { megahertz: channelWidthHz / 1e6, kilohertz, isExtended: shortest !== lengths[0] };
  const { windowShare, ...rest } = limits(channel, link);
  return { name, title, channelWidthHz, evm: { maxPercent, windowShare }, ...rest };
}

function resolve(standard: Standard, link: Link, powerDbm?: number): Limits {
  const { name, title = name, channelWidthHz, mask, aclr, evm, unconfirmed = [] } = standard;
  const segments = mask.segments.map(({ fromHz, toHz, fromDb, toDb = fromDb, bandwidthHz }) => ({
    fromHz,
    toHz: toHz ?? Math.max(fromHz, (link.sampleRateHz - bandwidthHz) / 2),
    fromDb,
    toDb,
    bandwidthHz,
    ...(toHz === undefined && { isOpen: true }),
  }));
  const sentHz = link.spacingHz * Math.max(1, -2 * link.carriers[0], 2 * link.carriers[link.carriers.length - 1]);
  const cp = Math.min(...link.cpPattern);
  const windowSamples = Math.round((evm?.windowShare ?? 0) * cp);
  const late = Math.floor((cp - windowSamples) / 2);
  return {
    name,
    title,
    channelWidthHz,
    powerDbm,
    mask: { unit: mask.unit, segments: segments.sort((a, b) => a.fromHz - b.fromHz) },
    aclr: {
      bandwidthHz: Math.max(aclr?.bandwidthHz ?? 0, sentHz),
      neighbours: aclr?.neighbours.toSorted((a, b) => a.offsetHz - b.offsetHz) ?? [],
    },
    evm: { maxPercent: evm?.maxPercent, windowSamples, advances: [late, late + windowSamples] },
    unconfirmed,
  };
}

/** The limits of the link's standard, or of the one given in its place. It refuses a link that has neither. */
export function limitsOf(link: Link, overrides: LimitOverrides = {}): Limits {
  const given =
    overrides.standard ??
    link.standard ??
    refuse(`missing. Give the link one, such as "nr-bs-b2". \`ncflow presets\` lists them.`, 'standard');
  const at = overrides.standard === undefined ? ['link', 'standard'] : ['standard'];
  const standard = checkStandard(given, ...at);
  checkFit(standard, link, ...at);
  const written = typeof standard === 'string' ? builtIn(standard, link, at) : standard;
  return resolve(written, link, overrides.powerDbm ?? link.powerDbm);
}

/** Refuses limits in dBm that have no power to hold them against. */
export function checkPower({ name, mask, aclr, powerDbm }: Limits): void {
  const isAbsolute = mask.unit === 'dBm' || aclr.neighbours.some(({ orDbm }) => orDbm !== undefined);
  if (!isAbsolute || powerDbm !== undefined) return;
  const usual = '46 is usual for a wide-area base station, and 23 for a handset';
  refuse(`missing. ${name} has limits in dBm, so set link.powerDbm to the mean power: ${usual}.`, 'powerDbm');
}
