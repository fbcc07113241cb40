import type { Block, Link } from '@ncflow/core';
import { placeOf, schemeOf } from '@ncflow/core/internal';
import { refuse } from '@ncflow/validation';
import type { BlockEntry } from './flowgraph.js';
import { findBlock, type Registry } from './registry.js';

const rankOf = ({ definition }: Block): number => schemeOf(definition)?.rank ?? Number.MAX_VALUE;

/** The blocks that declare themselves schemes, in the order in which they are listed. */
export const schemesIn = (registry: Registry): Block[] =>
  [...registry.values()].filter(({ definition }) => schemeOf(definition)).sort((a, b) => rankOf(a) - rankOf(b));

/** The settings that a scheme wants shown, or else its defaults. */
export const usualSettings = ({ type, definition }: Block, link: Link): BlockEntry[] =>
  (schemeOf(definition)?.compare?.(link) ?? [{}]).map((each) => ({ type, ...each }));

export const placeOfScheme = (registry: Registry, type: string): 'subcarriers' | 'symbols' | 'samples' =>
  (placeOf(findBlock(registry, type).definition) as never) ??
  refuse(`${type} is no scheme: it must take subcarriers, symbols or samples, and give the same.`);
