import { z } from 'zod';
import { bitsPerPoint, type LinkFields, type Modulation } from './fields.js';
import { powerField, standardField } from './standards/names.js';

/** `oversample` multiplies `fftSize` and `cpLength`. A `Link` holds the products and not the factor, so it applies once. */
export type WrittenFields = LinkFields & { readonly oversample?: number };

/** A link as users write it: its fields, a preset's name, or a preset with some fields changed. */
export type LinkSpec = WrittenFields | string | (Partial<WrittenFields> & { readonly preset: string });

export const MAX_FFT_SIZE = 2 ** 18;
const cpLength = z.int().min(0).max(MAX_FFT_SIZE);
const hertz = z.number().min(1e-9).max(1e12);

export const linkSchema = z.strictObject({
  fftSize: z.int().min(2).max(MAX_FFT_SIZE).meta({ description: 'Size of the FFT, M' }),
  cpLength: z
    .union([cpLength, z.array(cpLength).min(1).max(1024)])
    .meta({ description: 'Length of the cyclic prefix, or a pattern of lengths that repeats', unit: 'samples' }),
  subcarriers: z
    .array(z.tuple([z.int(), z.int()]))
    .min(1)
    .max(MAX_FFT_SIZE)
    .meta({ description: 'The used subcarriers, as inclusive ranges [first, last] with 0 at DC' }),
  spacingHz: hertz.meta({ description: 'Subcarrier spacing', unit: 'Hz' }),
  modulation: z.enum(Object.keys(bitsPerPoint) as Modulation[]).meta({ description: 'Constellation, per TS 38.211' }),
  channelSpacingHz: hertz.optional().meta({ description: 'How far apart adjacent channels lie', unit: 'Hz' }),
  measurementBandwidthHz: hertz.optional().meta({
    description: "The width, about DC, over which a channel's power is measured. By default, the used subcarriers",
    unit: 'Hz',
  }),
  oversample: z
    .int()
    .min(1)
    .max(MAX_FFT_SIZE / 2)
    .optional()
    .meta({ description: 'Multiplies fftSize and cpLength, and so the sample rate' }),
  pilots: z
    .union([z.int().min(2).max(MAX_FFT_SIZE), z.array(z.int()).min(1).max(MAX_FFT_SIZE)])
    .optional()
    .meta({ description: 'Used subcarriers that carry pilots: every nth of each band and its last, or a list' }),
  standard: standardField,
  powerDbm: powerField,
});
