import { z } from '@ncflow/core';

export const attenuationSchema = z.number().min(20).max(200).optional();

export const removeDelaySchema = (byDefault: boolean): z.ZodDefault<z.ZodBoolean> =>
  z
    .boolean()
    .default(byDefault)
    .meta({ description: 'Centre the filter on its middle tap, so that symbols stay in place' });

/** Of an even number of taps, the earlier of the two in the middle. */
export const middleOf = (taps: Float64Array): number => Math.floor((taps.length / 2 - 1) / 2);

/** The name of the first that was given. */
export const firstGiven = (params: object): string | undefined =>
  Object.entries(params).find(([, value]) => value !== undefined)?.[0];
