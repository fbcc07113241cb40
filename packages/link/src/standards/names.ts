/** The built-in standards, and what a link or a block may give as its `standard`. */
import { findSpelling, parseParams, quote, refuse, suggest } from '@ncflow/validation';
import { z } from 'zod';
import { baseStations } from './base-stations.js';
import type { Family } from './family.js';
import { STANDARD_VERSION, type Standard, standardSchema } from './format.js';
import { handsets } from './handsets.js';
import { wifis } from './wifi.js';

export const standards: Readonly<Record<string, Family>> = { ...baseStations, ...handsets, ...wifis };

const names = Object.keys(standards);
const FILE = /\.[jJ][sS][oO][nN][cC]?$/;

export const isStandardFile = (given: unknown): given is string => typeof given === 'string' && FILE.test(given);

export const standardField = z
  .union([z.enum(names), z.string().regex(FILE), standardSchema])
  .optional()
  .meta({ description: "The limits to meet: a standard's name, a JSON file, or what that file holds" });

export const powerField = z
  .number()
  .min(-200)
  .max(200)
  .optional()
  .meta({ description: 'The mean power at the antenna, for limits in dBm', unit: 'dBm' });

/** A standard's own name however it was spelled, or a user's limits, checked. */
export function checkStandard(given: unknown, ...at: string[]): string | Standard {
  if (isStandardFile(given)) {
    refuse(`${quote(given)} cannot be read from here. Give what it holds, which readStandard(path) returns.`, ...at);
  }
  if (typeof given === 'object' && given !== null) {
    const { version } = given as Standard;
    if (Number(version) > STANDARD_VERSION)
      refuse(
        `version ${version} is newer than this ncflow, which reads ${STANDARD_VERSION}. Upgrade.`,
        ...at,
        'version',
      );
    return parseParams(standardSchema, given, at);
  }
  const typed = String(given).trim();
  const advice = `${suggest(typed, names)} \`ncflow presets\` lists them, and a file's name ends in .json.`;
  return findSpelling(typed, names) ?? refuse(`unknown standard ${quote(given)}. ${advice}`, ...at);
}
