/** The numerologies of standards: their grids and CPs, with none of their frames, reference signals or coding. */
import { findSpelling, quote, refuse, suggest } from '@ncflow/validation';
import type { LinkFields } from './fields.js';

type Preset = [name: string, fields: LinkFields];

const BASE_SPACING_HZ = 15_000;
const SUBCARRIERS_PER_BLOCK = 12;

/** Resource blocks and the customary FFT size, by the channel's width in MHz. */
export const lteChannels = [
  { megahertz: 1.4, blocks: 6, fftSize: 128 },
  { megahertz: 3, blocks: 15, fftSize: 256 },
  { megahertz: 5, blocks: 25, fftSize: 512 },
  { megahertz: 10, blocks: 50, fftSize: 1024 },
  { megahertz: 15, blocks: 75, fftSize: 1536 },
  { megahertz: 20, blocks: 100, fftSize: 2048 },
];

/** Resource blocks by the subcarrier spacing in kHz and the channel's width in MHz: TS 38.104 table 5.3.2-1. */
// biome-ignore format: a table
export const nrBlocks = {
  15: { 3: 15, 5: 25, 7: 35, 10: 52, 15: 79, 20: 106, 25: 133, 30: 160, 35: 188, 40: 216, 45: 242, 50: 270 },
  30: { 5: 11, 10: 24, 15: 38, 20: 51, 25: 65, 30: 78, 35: 92, 40: 106, 45: 119, 50: 133, 60: 162, 70: 189, 80: 217, 90: 245, 100: 273 },
  60: { 10: 11, 15: 18, 20: 24, 25: 31, 30: 38, 35: 44, 40: 51, 45: 58, 50: 65, 60: 79, 70: 93, 80: 107, 90: 121, 100: 135 },
};

/** The width of each grid that NR has for a channel this wide. */
export const nrGridWidthsHz = (channelHz: number): number[] =>
  Object.entries<Record<number, number>>(nrBlocks)
    .map(([kilohertz, blocks]) => blocks[channelHz / 1e6] * SUBCARRIERS_PER_BLOCK * 1000 * Number(kilohertz))
    .filter(Number.isFinite);

/** NR names no FFT size. Ours is the least power of two that the subcarriers fill no further than this. */
const MAX_OCCUPANCY = 0.85;

/** TS 38.211 §5.3.1: 144 in 2048, and the first symbol of each 0.5 ms takes what is left over. LTE's is that of 15 kHz. */
function normalCp(fftSize: number, spacingHz: number): number[] {
  const scale = spacingHz / BASE_SPACING_HZ;
  return Array.from({ length: 7 * scale }, (_, symbol) => ((symbol === 0 ? 144 + 16 * scale : 144) * fftSize) / 2048);
}

const extended = ([name, fields]: Preset): Preset => [`${name}-extended`, { ...fields, cpLength: fields.fftSize / 4 }];

const aroundDc = (each: number): number[][] => [
  [-each, -1],
  [1, each],
];

/** ACLR is measured over the width of the resource blocks. */
function cellular(megahertz: number, fftSize: number, spacingHz: number, subcarriers: number[][]): LinkFields {
  const count = subcarriers.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return {
    fftSize,
    cpLength: normalCp(fftSize, spacingHz),
    subcarriers,
    spacingHz,
    modulation: '16qam',
    channelSpacingHz: megahertz * 1e6,
    measurementBandwidthHz: count * spacingHz,
  };
}

const lte = lteChannels.map(({ megahertz, blocks, fftSize }): Preset => {
  const subcarriers = aroundDc((blocks * SUBCARRIERS_PER_BLOCK) / 2);
  return [`lte-${megahertz}`, cellular(megahertz, fftSize, BASE_SPACING_HZ, subcarriers)];
});

const nr = (kilohertz: keyof typeof nrBlocks): Preset[] =>
  Object.entries(nrBlocks[kilohertz]).map(([megahertz, blocks]) => {
    const count = blocks * SUBCARRIERS_PER_BLOCK;
    const fftSize = 2 ** Math.ceil(Math.log2(count / MAX_OCCUPANCY));
    const fields = cellular(Number(megahertz), fftSize, 1000 * kilohertz, [[-count / 2, count / 2 - 1]]);
    return [`nr-${megahertz}-${kilohertz}khz`, fields];
  });

export const linkPresets: Readonly<Record<string, LinkFields>> = {
  paper: { fftSize: 2048, cpLength: 144, subcarriers: [[-128, 127]], spacingHz: 15_000, modulation: '16qam' },
  '802.11a': {
    fftSize: 64,
    cpLength: 16,
    subcarriers: aroundDc(26),
    spacingHz: 312_500,
    modulation: '16qam',
    channelSpacingHz: 20e6,
  },
  ...Object.fromEntries([...lte, ...lte.map(extended), ...nr(15), ...nr(30), ...nr(60), ...nr(60).map(extended)]),
};

const names = Object.keys(linkPresets);

/** "LTE 20 MHz, extended CP" as "lte-20-extended". */
const tidy = (typed: string): string =>
  typed
    .toLowerCase()
    .replace(/mhz|\bcp\b|^\s*(ieee|5g)/g, '')
    .trim()
    .replace(/[\s_,\p{Pd}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .replace(/^(wi-?fi|80211a)$/, '802.11a')
    .replace(/^(nr-?\d+-\d+)k?(?=$|-ext)/, '$1khz');

function adviceOn(typed: string): string {
  const megahertz = /^nr-?(\d+)/.exec(typed)?.[1];
  const family = typed.startsWith('lte') ? 'lte-' : `nr-${megahertz}-`;
  const kin = names.filter((name) => name.startsWith(family) && !name.endsWith('extended'));
  if (kin.length > 0) return `Choose from: ${kin.join(', ')}.`;
  const nearest = suggest(typed, names);
  const isNear = nearest.endsWith('?') && !typed.startsWith('nr');
  return isNear ? nearest : 'Names look like paper, 802.11a, lte-20 and nr-20-30khz.';
}

/** The preset's own name, however it was spelled. */
export function presetName(given: unknown): string {
  const typed = tidy(String(given));
  return (
    findSpelling(typed, names) ??
    refuse(`unknown preset ${quote(given)}. ${adviceOn(typed)} \`ncflow presets\` lists them all.`, 'link')
  );
}
