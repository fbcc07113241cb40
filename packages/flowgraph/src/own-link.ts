/** Any source may have a `link`, in place of the flowgraph's. */
import { type Block, z } from '@ncflow/core';
import { isSource } from '@ncflow/core/internal';
import { linkPresets, linkSchema } from '@ncflow/link';

const preset = z.enum(Object.keys(linkPresets));
export const linkSpecSchema = z.union([preset, linkSchema, linkSchema.partial().extend({ preset })]);

/** Unless it has a parameter of that name. */
export const takesLink = ({ definition, schema }: Block): boolean => isSource(definition) && !schema.shape.link;

export const ownLinkHelp = {
  name: 'link',
  accepts: "a preset's name or a link's fields",
  required: false,
  description: "Its own link, in place of the flowgraph's",
} as const;
