import type { Block } from '@ncflow/core';
import { schemeOf } from '@ncflow/core/internal';
import type { Registry } from './registry.js';

const rankOf = ({ definition }: Block): number => schemeOf(definition)?.rank ?? Number.MAX_VALUE;

/** The blocks that declare themselves schemes, in the order in which they are listed. */
export const schemesIn = (registry: Registry): Block[] =>
  [...registry.values()].filter(({ definition }) => schemeOf(definition)).sort((a, b) => rankOf(a) - rankOf(b));
