/** What the schemes' lists of settings are made from. */
import type { Link } from '@ncflow/core';

export const upTo = (last: number, first: number = 0): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const sharesOf = (whole: number, shares: readonly number[]): number[] => [
  ...new Set(shares.map((share) => Math.ceil(share * whole))),
];

export const shortestCp = ({ cpPattern }: Link): number => Math.min(...cpPattern);

/** The room for a transition: the CP, or a sixteenth of a symbol that has none. */
export const roomOf = (link: Link): number => shortestCp(link) || Math.ceil(link.fftSize / 16);

export const widthOf = ({ carriers }: Link): number => carriers[carriers.length - 1] - carriers[0] + 1;

export const fullAndHalfCp = (link: Link): { length: number }[] =>
  [shortestCp(link), Math.floor(shortestCp(link) / 2)].map((length) => ({ length }));

/** Transitions of these shares of the CP, with half of each before the join. */
export const aboutTheJoin = (link: Link, shares: readonly number[]): { length: number; lead: number }[] =>
  sharesOf(roomOf(link), shares).map((length) => ({ length, lead: Math.floor(length / 2) }));
