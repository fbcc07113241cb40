/** A standard's limits on one channel, as a user's file has them: see docs/standards.md. */
import { z } from 'zod';

export const STANDARD_VERSION = 1;

const hertz = (description: string) => z.number().min(1e-9).max(1e12).meta({ description, unit: 'Hz' });
const level = (description: string) => z.number().min(-400).max(400).meta({ description });
const text = z.string().min(1).max(200);

const segmentSchema = z
  .strictObject({
    fromHz: hertz("From the channel's centre to the measuring filter's, on both sides"),
    toHz: hertz('Where it ends. Without it, the limit holds outwards').optional(),
    fromDb: level('The limit at fromHz'),
    toDb: level('The limit at toHz. By default, the same').optional(),
    bandwidthHz: hertz("The measuring filter's width"),
  })
  .refine(({ fromHz, toHz = fromHz }) => toHz >= fromHz, 'it runs backwards. Swap fromHz and toHz.')
  .refine(
    ({ fromDb, toDb = fromDb, toHz }) => toHz !== undefined || toDb === fromDb,
    'a slope needs a toHz. Give one.',
  );

const neighbourSchema = z.strictObject({
  offsetHz: hertz('From centre to centre, on both sides'),
  bandwidthHz: hertz("The width of the neighbour's filter"),
  minDb: z.number().min(0).max(400).meta({ description: 'The least ratio', unit: 'dB' }),
  orDbm: level('A power in that filter which passes whatever the ratio').optional(),
});

export const standardSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(STANDARD_VERSION).default(STANDARD_VERSION),
    name: text,
    title: text.optional(),
    channelWidthHz: hertz("The channel's width"),
    mask: z.strictObject({ unit: z.enum(['dBm', 'dBr']), segments: z.array(segmentSchema).min(1).max(100) }),
    aclr: z
      .strictObject({
        bandwidthHz: hertz("The wanted filter's width. It widens to hold what is sent").optional(),
        neighbours: z.array(neighbourSchema).min(1).max(20),
      })
      .optional(),
    evm: z
      .strictObject({
        maxPercent: z.number().positive().max(100),
        windowShare: z.number().min(0).max(1).default(0).meta({ description: 'W over the shortest CP' }),
      })
      .optional(),
    unconfirmed: z.array(text).max(100).optional(),
  })
  .meta({ description: 'Limits of your own' });

/** A standard's limits on one channel, as a file has them. */
export type Standard = z.input<typeof standardSchema>;
export type Segment = Standard['mask']['segments'][number];
