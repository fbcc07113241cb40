/** How each curve is drawn: with the reports' pens, so that a scheme has one colour everywhere. */
import type { Series } from '@ncflow/core';
import { pensOf } from '@ncflow/report/draw';

export interface Look {
  readonly color: string;
  readonly width: number;
  readonly dash?: readonly number[];
  /** Curves that look alike share an entry. */
  readonly legend: string;
}

/** What the label of an exact curve starts with. */
export const EXACT = 'Exact';

/** The pens are made for white paper. On a dark page they keep their hue, a third of the way to white. */
const lightened = (color: string): string =>
  color.replace(/\w\w/g, (hex) => Math.round((2 * Number.parseInt(hex, 16) + 255) / 3).toString(16));

/** The live curves choose first, so a pinned curve of the same scheme is the dashed one. */
export function looksOf(live: readonly Series[], pinned: readonly Series[], isDark: boolean): Map<Series, Look> {
  const penned = [...live, ...pinned].filter(({ style }) => style !== 'reference');
  const pens = pensOf(penned.map(({ label }) => label));
  function lookOf(series: Series, width: number): Look {
    const { label } = series;
    const pen = pens[penned.indexOf(series)];
    const ink = isDark ? '#f2f4f7' : '#14181d';
    if (!pen && label.startsWith(EXACT)) return { color: ink, width: 1, dash: [2, 5], legend: EXACT };
    if (!pen) return { color: ink, width: 1, legend: label };
    const dash = pen.dash.length > 0 ? pen.dash : undefined;
    return { color: isDark ? lightened(pen.colour) : pen.colour, width, dash, legend: label };
  }
  const widthOf = (series: Series): number => (series === live[0] ? 2 : pinned.includes(series) ? 1.25 : 1.5);
  return new Map([...live, ...pinned].map((series) => [series, lookOf(series, widthOf(series))]));
}

/** From the back: pinned curves, live ones with the first in front, and then masks and exact curves. */
export function backToFront(live: readonly Series[], pinned: readonly Series[]): Series[] {
  const references = live.filter(({ style }) => style === 'reference');
  return [...pinned, ...live.filter((series) => !references.includes(series)).reverse(), ...references];
}
