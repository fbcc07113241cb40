/** Lets a problem carry its remedy as data, so that a form can offer it without reading the message. */
import type { Problem } from './errors.js';

/** The link's field, to be multiplied: a block sees how far its stream falls short, and not how the link was written. */
export interface Suggestion {
  readonly linkField: 'oversample';
  readonly times: number;
}

/** A symbol survives the spreads that place a problem, and stays out of JSON and of the public type. */
const SUGGESTION = Symbol('suggestion');

type Suggesting = Problem & { readonly [SUGGESTION]?: Suggestion };

export const suggesting = (problem: Problem, linkField: Suggestion['linkField'], times: number): Problem =>
  ({ ...problem, [SUGGESTION]: { linkField, times } }) as Suggesting;

export const suggestionOf = (problem: Suggesting): Suggestion | undefined => problem[SUGGESTION];
