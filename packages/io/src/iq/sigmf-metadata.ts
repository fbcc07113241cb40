/** Reads SigMF metadata as tools write it, and writes it as the schema has it. */
import { InputError, type Link, z } from '@ncflow/core';
import { VERSION } from '@ncflow/core/internal';
import { linkSchema } from '@ncflow/link';
import { parseParams } from '@ncflow/validation';
import { decodeText, parseJson } from '@ncflow/validation/json';

const count = z.int().min(0);
/** For what only informs: a fault there need not keep anyone from the samples. */
const lenient = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

const metadataSchema = z.object({
  global: z.object({
    'core:datatype': z.string().optional(),
    'core:sample_rate': z.number().min(0).max(1e12).optional(),
    'core:num_channels': z.int().min(1).max(65_536).default(1),
    'core:offset': z.number().min(0).default(0),
    'core:trailing_bytes': count.default(0),
    'core:dataset': z.string().optional(),
    'core:sha512': z.string().optional(),
    'core:description': lenient(z.string()),
    'core:extensions': lenient(z.array(lenient(z.object({ name: z.string(), optional: z.boolean() })))),
    'ncflow:link': z.unknown().optional(),
    'ncflow:tail_samples': lenient(count),
  }),
  captures: z
    .array(
      z.object({
        'core:sample_start': z.number().min(0).optional(),
        'core:header_bytes': count.default(0),
        'core:global_index': lenient(z.number()),
        'core:frequency': z.number().optional(),
      }),
    )
    .default([]),
});

export interface Metadata extends z.output<typeof metadataSchema> {
  /** Some of its text was not Unicode. */
  readonly isGarbled: boolean;
}

/**
 * Python writes bare NaN and Infinity, and Windows tools write text in a code page. Mostly these are in keys that are
 * never read, so they become text, which the schema refuses only where it matters.
 */
const asValidJson = (text: string): string =>
  text
    .replaceAll('\ufffd', '?')
    .replace(/"(?:[^"\\\n]|\\.)*"|(NaN|-?Infinity)/g, (found, bare) => (bare ? `"${bare}"` : found));

/** In Shift-JIS, GBK and Big5, what looks like a backslash may be the second half of a character. */
function parseLeniently(text: string, file: string): ReturnType<typeof parseJson> {
  try {
    return parseJson(asValidJson(text), file);
  } catch (error) {
    if (!text.includes('\ufffd')) throw error;
    return parseJson(asValidJson(text.replace(/\P{ASCII}\\/gu, '?')), file);
  }
}

export function parseMetadata(content: Uint8Array, file: string): Metadata {
  const text = decodeText(content);
  const { value, lineOf } = parseLeniently(text, file);
  try {
    return { ...parseParams(metadataSchema, value), isGarbled: text.includes('\ufffd') };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = error.problems.slice(0, 20).map(({ message, path = [] }) => ({
      message: `${path.join('.') || 'SigMF metadata'}: ${message}`,
      file,
      line: lineOf(path),
      path: ['path'],
    }));
    throw new InputError(problems);
  }
}

/** What there is to say of the samples that were written. */
export interface Written {
  readonly datatype: string;
  readonly samples: number;
  readonly sampleRateHz: number;
  readonly centerHz?: number;
  readonly description?: string;
  readonly link?: Link;
  readonly scale: number;
  readonly tailSamples: number;
}

export function formatMetadata(written: Written, sha512: string): string {
  const { link, sampleRateHz } = written;
  const global = {
    'core:version': '1.2.5',
    'core:datatype': written.datatype,
    // The schema allows no other rates.
    'core:sample_rate': sampleRateHz >= 1 && sampleRateHz <= 1e12 ? sampleRateHz : undefined,
    'core:description': written.description,
    'core:recorder': `ncflow ${VERSION}`,
    'core:sha512': sha512,
    'core:extensions': [{ name: 'ncflow', version: '1.0.0', optional: true }],
    'ncflow:link': link && linkSchema.parse({ ...link }),
    'ncflow:scale': written.scale,
    'ncflow:tail_samples': link && written.tailSamples,
  };
  const captures = [{ 'core:sample_start': 0, 'core:frequency': written.centerHz }];
  return `${JSON.stringify({ global, captures, annotations: [] }, null, 2)}\n`;
}
