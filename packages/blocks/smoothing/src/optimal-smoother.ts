/**
 * The paper's smoother with its shapes fitted by least squares, for the least leakage and interference instead of for
 * continuity. It has the same form, r(2K + L) products a symbol, and needs only a plain OFDM receiver. On a link
 * with a standard, it is fitted to that standard's limits and EVM windows.
 *
 *     symbols.pipe(cpInsert(), optimalSmoother({ length: 144, guard: 32 }))
 */
import { defineBlock, type Link, z } from '@ncflow/core/kit';
import { adjacentGapHz, delaySpreadSchema, limitsOf, profileSchema, resolveProfile, sampleProfile } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import { chooseLead, leadSchema } from './lead.js';
import { designTransition } from './optimal/design.js';
import { withWindows } from './optimal/evm-windows.js';
import { MAX_RANK } from './optimal/solve.js';
import { aboutTheJoin, fullAndHalfCp, roomOf, sharesOf, upTo, widthOf } from './settings.js';
import { transitionKernel } from './transition.js';

const MAX_LENGTH = 2048;
/** Limits on the design's work, in subcarriers times the FFT size and times the length. */
const [MAX_GRID, MAX_MATRIX] = [2 ** 29, 2 ** 24];
/**
 * From here on, holding the peaks down has cost most of what this smoother gains over the paper's. It lies between two
 * of the values that are tried, since JavaScript engines round those differently.
 */
const HEAVY_REGULARIZATION = 1.5e-5;
const NOTABLE_GROWTH_DB = 0.1;
const RANKS_FOR_A_STANDARD = [...upTo(8, 1), 10, 12, 16, 20, 24];

/** The guard stops short of the adjacent band, since leakage takes some room to fall. */
const GUARD_OVER_GAP = 5 / 6;

function defaultGuard(link: Link): number {
  if (link.standard) return 0;
  const { carriers, spacingHz } = link;
  const gapHz = adjacentGapHz(link);
  if (gapHz === undefined) return Math.ceil((carriers[carriers.length - 1] - carriers[0] + 1) / 4);
  return Math.max(0, Math.floor((GUARD_OVER_GAP * gapHz) / spacingHz));
}

const longestFor = ({ fftSize, carriers, cpPattern }: Link): number =>
  Math.min(MAX_LENGTH, fftSize + Math.min(...cpPattern), Math.floor(MAX_MATRIX / carriers.length));

/** Leakage falls over about 1/length, so a transition must last most of a cycle of the guard band's width. */
function cpsToSpan(link: Link): number {
  const guardHz = (limitsOf(link).channelWidthHz - widthOf(link) * link.spacingHz) / 2;
  return (2 * roomOf(link) * guardHz) / link.sampleRateHz < 0.8 ? 4 : 2;
}

const defaultLength = (link: Link): number =>
  link.standard ? Math.min(cpsToSpan(link) * roomOf(link), longestFor(link)) : Math.min(...link.cpPattern);

function checkSizes(link: Link, length: number): void {
  const { fftSize, carriers } = link;
  const longest = longestFor(link);
  if (length < 2 || length > longest) refuse(`this link takes a length from 2 to ${longest}, not ${length}.`, 'length');
  if (carriers.length * fftSize > MAX_GRID)
    refuse(`the link is too large to design for: subcarriers × fftSize may be at most ${MAX_GRID}.`);
}

function checkNotches({ fftSize, carriers }: Link, notches: readonly (readonly number[])[]): void {
  for (const [index, [first, last]] of notches.entries()) {
    if (first > last || first < -fftSize / 2 || last > fftSize / 2)
      refuse(`give [first, last] within ±${fftSize / 2}.`, 'notches', index);
    const used = carriers.find((k) => first <= k && k <= last);
    if (used !== undefined)
      refuse(`subcarrier ${used} carries data. Leave the notch out of the link's subcarriers.`, 'notches', index);
  }
}

export const optimalSmoother = defineBlock({
  type: 'optimal-smoother',
  description:
    'Joins symbols with least-squares transitions, for the least leakage and interference. It goes after cp-insert.',
  input: 'samples',
  output: 'samples',
  needs: ['ifftPoints'],
  params: {
    length: z.int().min(2).max(MAX_LENGTH).optional().meta({
      description:
        'L: how long a transition is. By default, the shortest CP; with a standard, twice that, or four times beside a narrow guard band',
      unit: 'samples',
    }),
    lead: leadSchema,
    guard: z.int().min(0).optional().meta({
      description:
        "How far from each band's edge leakage is free. By default, 5/6 of the gap to the adjacent channel; with no channelSpacingHz, a quarter of the width from first to last; with a standard, 0",
      unit: 'subcarriers',
    }),
    notches: z
      .array(z.tuple([z.int(), z.int()]))
      .max(1024)
      .optional()
      .meta({
        description:
          'Ranges [first, last] of unused subcarriers to keep clean even within the guard. Wide gaps between bands need none',
      }),
    profile: profileSchema.default('EVA').meta({ description: 'The echoes to design for: a name, or own paths' }),
    delaySpreadNs: delaySpreadSchema,
    interferenceWeight: z.number().min(0).max(1e3).optional().meta({
      description:
        'λ: how much interference counts against leakage. By default 0.01, or less where that wins more dB than it loses; with a standard, the least that keeps the EVM under 0.1%',
    }),
    rank: z
      .int()
      .min(1)
      .max(MAX_RANK)
      .optional()
      .meta({ description: 'r: the most shapes to mix. By default, the fewest that lose under 1 dB' }),
    regularization: z.number().positive().max(1e3).optional().meta({
      description: "μ: how much the transition's own energy counts. By default, the least that leaves the PAPR alone",
    }),
  },
  scheme: {
    name: 'Optimal smoother',
    rank: 3,
    searchRank: -1,
    compare: (link) => (link.standard ? aboutTheJoin(link, [1, cpsToSpan(link)]) : fullAndHalfCp(link)),
    // A mask may bite close to the band, so it adds narrow guards.
    search: (link, { hasMask }) =>
      link.standard
        ? aboutTheJoin(link, [...new Set([0.5, 1, 2, cpsToSpan(link)])]).map((extent) =>
            RANKS_FOR_A_STANDARD.map((rank) => ({ ...extent, rank })),
          )
        : [{}, ...sharesOf(widthOf(link), hasMask ? [1 / 8, 1 / 16] : []).map((guard) => ({ guard }))].flatMap(
            (guard) =>
              sharesOf(roomOf(link), [0.5, 0.75, 1]).map((length) =>
                upTo(14, 1).map((rank) => ({ length, ...guard, rank })),
              ),
          ),
  },
  create({ profile, delaySpreadNs, notches = [], ...given }, context) {
    const { link, warn } = context;
    const { length = defaultLength(link), guard = defaultGuard(link) } = given;
    checkSizes(link, length);
    checkNotches(link, notches);
    const lead = chooseLead(given.lead, length, context);
    const echoes = sampleProfile(resolveProfile(profile, delaySpreadNs), link.sampleRateHz);
    const taps = link.standard ? withWindows(link, echoes) : echoes;
    const { transition, interferenceWeight, regularization, peakGrowthDb } = designTransition(link, {
      ...given,
      length,
      lead,
      guard,
      notches,
      taps,
      isAsFirstReleased: context.run.isAsFirstReleased,
    });
    context.settle({ length, lead, guard, rank: transition.shapes.columns, interferenceWeight, regularization });
    if (peakGrowthDb > NOTABLE_GROWTH_DB) {
      warn(
        `this design makes peaks grow: the PAPR by about ${peakGrowthDb.toFixed(1)} dB. Raise "regularization", "length" or "guard".`,
      );
    } else if (given.regularization === undefined && regularization >= HEAVY_REGULARIZATION) {
      warn(
        link.standard
          ? `a length of ${length} would make peaks grow this near the channel's edge, so the design holds back and leaks more. Raise "length".`
          : `a length of ${length} with a guard of ${guard} would make peaks grow, so the design holds back and leaks more. Raise either.`,
      );
    }
    return transitionKernel(transition, context);
  },
});
