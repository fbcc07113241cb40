/** What a block on the canvas says, and how large that makes it. */
import { schemeOf } from '@ncflow/core/internal';
import type { BlockEntry } from '@ncflow/flowgraph';
import type { Listing } from './catalogue.js';
import { asEntry, schemeName, schemeParameter } from './scheme.js';
import type { Survey } from './survey.js';

export interface Face {
  /** Those under its id. */
  readonly lines: readonly string[];
  readonly width: number;
  readonly height: number;
}

/** In pixels, as editor.css has them. Bold letters are a seventh wider. */
const [ID_SIZE, TEXT_SIZE, LINE, PADDING] = [14 * 1.14, 12, 16, 20];
const [LEAST_WIDTH, MOST_WIDTH] = [60, 136];

/** Letters' widths in the widest usual font, so that the layout need not wait for the browser to measure. */
function emsOf(letter: string): number {
  if (/[ijl]/.test(letter)) return 0.3;
  if (/[frt -]/.test(letter)) return 0.41;
  if (/[mwMW]|[^ -~]/.test(letter)) return 1;
  return /[A-Z]/.test(letter) ? 0.77 : 0.63;
}

const lengthOf = (text: string, size: number): number => [...text].reduce((sum, each) => sum + size * emsOf(each), 0);

export function faceOf(view: Survey, id: string, entry: BlockEntry): Face {
  const listing = view.listings.get(id) as Listing;
  const parameter = schemeParameter(listing);
  const lines = [schemeOf(listing.definition)?.name ?? entry.type];
  if (parameter) lines.push(schemeName(view, asEntry(entry[parameter]).type));
  const texts = listing.needs ? [...lines, `needs ${listing.needs}`] : lines;
  const lengths = [lengthOf(id, ID_SIZE), ...texts.map((text) => lengthOf(text, TEXT_SIZE))];
  const room = Math.min(MOST_WIDTH - PADDING, Math.ceil(Math.max(LEAST_WIDTH - PADDING, ...lengths)));
  const lineCount = lengths.reduce((sum, length) => sum + Math.ceil(length / room), 0);
  return { lines, width: room + PADDING, height: lineCount * LINE + 10 };
}
