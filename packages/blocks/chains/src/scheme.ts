/** A parameter that holds a scheme. */
import { type Kind, z } from '@ncflow/core';
import { placeOf } from '@ncflow/core/internal';
import { bypass } from '@ncflow/ofdm';
import * as smoothing from '@ncflow/smoothing';
import { refuse } from '@ncflow/validation';
import {
  type AnyOperator,
  blockForms,
  type Find,
  findAmong,
  inParameter,
  operatorOf,
  readBlock,
} from './block-parameter.js';

export const schemeSchema = z.union(blockForms).default('bypass');

const findBuiltIn = findAmong([bypass, ...Object.values(smoothing)], 'myScheme()');

/** The scheme as an operator with the id `scheme`, and the kind of stream on which it goes. */
export const placedScheme = (
  scheme: z.output<typeof schemeSchema>,
  find: Find = findBuiltIn,
): { operator: AnyOperator; place: Kind } =>
  inParameter('scheme', () => {
    const use = readBlock(scheme, find, 'wola({ length: 72 })');
    const place =
      placeOf(use.block.definition) ??
      refuse(`${use.block.type} is no scheme: it must take and give subcarriers, symbols or samples.`);
    return { operator: operatorOf('scheme', use), place };
  });
