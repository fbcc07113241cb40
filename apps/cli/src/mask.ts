/** `--mask` is JSON, or the name of a file of JSON or CSV. */
import { resolve } from 'node:path';
import { printWarning } from '@ncflow/command';
import { parseValue } from '@ncflow/flowgraph/internal';
import { readMaskFile } from '@ncflow/io/internal';

const isInline = (mask: string): boolean => mask.trimStart().startsWith('[');

export const maskFiles = (mask?: string): string[] => (mask === undefined || isInline(mask) ? [] : [resolve(mask)]);

export async function readMask(mask?: string): Promise<unknown> {
  if (mask === undefined) return undefined;
  return isInline(mask) ? parseValue(mask, '--mask') : readMaskFile(mask, printWarning);
}
