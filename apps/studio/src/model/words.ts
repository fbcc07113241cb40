/** What forms call a parameter. Its name in JSON is written for a program: `spacingHz`. */
import type { JsonSchema } from '@ncflow/validation';

export interface Label {
  readonly words: string;
  readonly unit?: string;
}

const UNITS = new Map(Object.entries({ Hz: 'Hz', Db: 'dB', Dbm: 'dBm', Ns: 'ns', Percent: '%', Degrees: '°' }));
const ACRONYMS = /\b(fft|cp|evm|snr|ber|aclr|papr|dc|iq)\b/g;
/** Names that splitting into words would not make plain. */
const PHRASES = new Map(
  Object.entries({
    spacingHz: 'subcarrier spacing',
    centerHz: 'centre',
    dopplerHz: 'Doppler shift',
    ebN0Db: 'Eb/N0',
    backOffDb: 'back-off',
    db: 'gain',
    k: 'information, k',
    n: 'code block, n',
    nan: 'NaN samples',
    datatype: 'data type',
    paperMatrix: "the paper's matrix",
    even: 'even weights',
    per: 'peaks per',
  }),
);

export function labelOf(name: string, schema: JsonSchema = {}): Label {
  const parts = name.split(/(?<=[a-z\d])(?=[A-Z])|_/);
  const suffix = parts.length > 1 ? UNITS.get(parts[parts.length - 1]) : undefined;
  const split = (suffix ? parts.slice(0, -1) : parts).join(' ').toLowerCase();
  const words = schema.title ?? PHRASES.get(name) ?? split.replace(ACRONYMS, (word) => word.toUpperCase());
  const unit = typeof schema.unit === 'string' ? schema.unit : suffix;
  return { words, unit: unit === words ? undefined : unit };
}

/** A value as it is typed. */
export const show = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

/** A value that was worked out, without the digits that nobody reads. */
export function showRounded(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(showRounded).join(', ')}]`;
  if (typeof value !== 'number' || Number.isInteger(value)) return show(value);
  const rounded = Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 9));
  return Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
