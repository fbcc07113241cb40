/** How far one thing about the transmitter can be pushed, with the rest held, before it fails. */
import { InputError, type Link, z } from '@ncflow/core';
import type { BlockEntry } from '@ncflow/flowgraph';
import { findBlock } from '@ncflow/flowgraph/internal';
import { readLink } from '@ncflow/link';
import { refuse } from '@ncflow/validation';
import type { Sought } from '../options.js';
import { type Goal, meets } from './goal.js';
import { glance, judge } from './judge.js';

export const findSchema = z.object({
  find: z
    .array(z.enum(['back-off', 'bits', 'blocks']))
    .default([])
    .transform((names) => [...new Set(names)]),
});

/** Each is there if it was sought, and null if no value passes. */
export interface Found {
  readonly backOffDb?: number | null;
  readonly dacBits?: number | null;
  readonly resourceBlocks?: number | null;
}

interface Dial {
  readonly field: keyof Found;
  /** From the easiest to pass to the hardest. */
  values(goal: Goal): number[];
  /** The value to try first, if one is likely to be near the answer. */
  guess?(goal: Goal): number;
  set(goal: Goal, value: number): Goal;
}

const SUBCARRIERS_PER_BLOCK = 12;
const countDown = (from: number, to: number): number[] => Array.from({ length: from - to + 1 }, (_, i) => from - i);

function withBackOff(goal: Goal, backOffDb: number): Goal {
  const { hardware, registry, onWarning } = goal;
  const isAmplifier = ({ type }: BlockEntry): boolean =>
    ['backOffDb', 'bits'].map((name) => name in findBlock(registry, type).schema.shape).join() === 'true,false';
  const id = Object.keys(hardware).findLast((each) => isAmplifier(hardware[each]));
  if (id) return { ...goal, hardware: { ...hardware, [id]: { ...hardware[id], backOffDb } } };
  onWarning({ message: 'there is no amplifier, so the back-off is that of an ideal limiter, added at the end.' });
  const limiter = { type: 'rapp-amplifier', backOffDb, smoothness: 1000 };
  return { ...goal, hardware: { ...hardware, 'ideal-limiter': limiter } };
}

function withBits(goal: Goal, bits: number): Goal {
  const { hardware, onWarning } = goal;
  const id = Object.keys(hardware).findLast((each) => hardware[each].type === 'quantizer');
  if (id) return { ...goal, hardware: { ...hardware, [id]: { ...hardware[id], bits } } };
  onWarning({ message: 'there is no DAC, so the bits are those of a quantizer, added after the scheme.' });
  return { ...goal, hardware: { 'added-dac': { type: 'quantizer', bits }, ...hardware } };
}

/** About DC, which stays empty if it is now. */
function gridOf({ carriers }: Link, blocks: number): number[][] {
  const half = (blocks * SUBCARRIERS_PER_BLOCK) / 2;
  return carriers.includes(0)
    ? [[-half, half - 1]]
    : [
        [-half, -1],
        [1, half],
      ];
}

function blockCounts({ link }: Goal): number[] {
  const { carriers, channelSpacingHz, spacingHz } = link;
  const grid = gridOf(link, carriers.length / SUBCARRIERS_PER_BLOCK);
  const isGrid = carriers[0] === grid[0][0] && carriers.at(-1) === grid.at(-1)?.[1];
  if (!channelSpacingHz || !isGrid || carriers.length % SUBCARRIERS_PER_BLOCK !== 0)
    refuse(
      'resource blocks need a link with a channelSpacingHz, and blocks of 12 subcarriers about DC, as LTE and NR have.',
      'find',
    );
  return countDown(Math.floor(channelSpacingHz / (SUBCARRIERS_PER_BLOCK * spacingHz)), 1).reverse();
}

const dials: Readonly<Record<Sought, Dial>> = {
  'back-off': {
    field: 'backOffDb',
    values: () => countDown(400, 0).map((tenths) => tenths / 10),
    guess: () => 12.7,
    set: withBackOff,
  },
  bits: { field: 'dacBits', values: () => countDown(32, 1), set: withBits },
  blocks: {
    field: 'resourceBlocks',
    values: blockCounts,
    guess: ({ link }) => link.carriers.length / SUBCARRIERS_PER_BLOCK,
    set: (goal, blocks) => ({ ...goal, link: readLink({ ...goal.link, subcarriers: gridOf(goal.link, blocks) }) }),
  },
};

/** Refuses what cannot be sought on this link, before any work is done. */
export function checkSought(goal: Goal, sought: readonly Sought[]): void {
  for (const name of sought) dials[name].values(goal);
}

/** The goal with the hardware that is sought at its best, so that it rules out no scheme. */
export const eased = (goal: Goal, sought: readonly Sought[]): Goal =>
  sought
    .filter((name) => name !== 'blocks')
    .reduce((each, name) => dials[name].set(each, dials[name].values(each)[0]), goal);

async function passesAt(goal: Goal, scheme: BlockEntry, { set }: Dial, value: number): Promise<boolean> {
  try {
    const changed = set(goal, value);
    const seen = await glance(changed, scheme);
    return (!seen || meets(seen)) && meets(await judge(changed, scheme));
  } catch (error) {
    // The link or the scheme has no room for so many subcarriers, or so few.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** By bisection. What it gives has been seen to pass, and the next value to fail. */
async function hardest(goal: Goal, scheme: BlockEntry, dial: Dial): Promise<number | null> {
  const values = dial.values(goal);
  let [passing, failing] = [-1, values.length];
  let next = values.indexOf(dial.guess?.(goal) ?? Number.NaN);
  while (failing - passing > 1) {
    if (next <= passing || next >= failing) next = (passing + failing) >> 1;
    if (await passesAt(goal, scheme, dial, values[next])) passing = next;
    else failing = next;
  }
  return values[passing] ?? null;
}

/** Each on its own. */
export async function findEach(goal: Goal, scheme: BlockEntry, sought: readonly Sought[]): Promise<Found> {
  const found: Record<string, number | null> = {};
  for (const name of sought) found[dials[name].field] = await hardest(goal, scheme, dials[name]);
  return found;
}

/** All at once: each in turn, with those before it held at what was found. The first is as it is `alone`. */
export async function findTogether(
  goal: Goal,
  scheme: BlockEntry,
  sought: readonly Sought[],
  alone: Found,
): Promise<{ goal: Goal; found: Found } | undefined> {
  let outcome = { goal, found: {} };
  // Where only fewer blocks pass, no back-off and no bits do until the blocks are set.
  const isFirst = (name: Sought): number => Number(alone[dials[name].field] !== null);
  for (const [i, name] of sought.toSorted((a, b) => isFirst(b) - isFirst(a)).entries()) {
    const dial = dials[name];
    const value = i === 0 ? alone[dial.field] : await hardest(outcome.goal, scheme, dial);
    if (typeof value !== 'number') return undefined;
    outcome = { goal: dial.set(outcome.goal, value), found: { ...outcome.found, [dial.field]: value } };
  }
  return outcome;
}

const HEADINGS: Required<Record<keyof Found, string>> = {
  backOffDb: 'Back-off (dB)',
  dacBits: 'DAC bits',
  resourceBlocks: 'Blocks',
};

/** The headings of what was sought, and the cells of one row under them. */
export function foundColumns(sample: Found = {}): {
  headings: string[];
  cellsOf(found?: Found): (string | number | null)[];
} {
  const fields = Object.keys(sample) as (keyof Found)[];
  return {
    headings: fields.map((field) => HEADINGS[field]),
    cellsOf: (found) => fields.map((field) => (found ? (found[field] ?? 'none') : null)),
  };
}
