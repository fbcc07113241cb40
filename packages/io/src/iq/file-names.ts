/** What recorders say of the samples in a file's name, or in a file beside it. */
import type { Stated } from './format.js';
import { fileNameOf, type Host } from './host.js';

export interface Named extends Stated {
  /** Such as "gqrx's file name". */
  readonly origin: string;
  readonly sideFile?: string;
}

/** URH's extensions count the bits of I and Q together. */
const URH_TYPES: Record<string, string> = {
  '': 'cf32_le',
  '16s': 'ci8',
  '16u': 'cu8',
  '32s': 'ci16_le',
  '32u': 'cu16_le',
};
const POWERS: Record<string, number> = { k: 3, m: 6, g: 9 };

function hertz(text: string | undefined): number | undefined {
  const [, digits, prefix = ''] = text?.match(/^([\d._,]+)([kmg])?/i) ?? [];
  return digits ? Number(`${digits.replace(/[_,]/, '.')}e${POWERS[prefix.toLowerCase()] ?? 0}`) : undefined;
}

const NAMES: readonly (readonly [string, RegExp, ((type: string) => string)?])[] = [
  ['gqrx', /gqrx_\d{8}_\d{6}_(?<center>\d+)_(?<rate>\d+)_fc\b/, () => 'cf32_le'],
  ['rtl_433', /_(?<center>\d+(\.\d+)?M)_(?<rate>\d+(\.\d+)?k)\.(cu8|cs8|cs16|cf32)\b/],
  [
    'URH',
    /(-(?<center>\d+([_,.]\d+)?[kMG]?)Hz-(?<rate>\d+([_,.]\d+)?[kMG]?)Sps.*)?\.complex(?<type>(16|32)[su])?$/i,
    (type) => URH_TYPES[type.toLowerCase()],
  ],
  ['an SDR program', /_\d{6}Z?_(?<center>\d+(\.\d+)?[kM]?)Hz(?![a-z])/i],
  ['SDR++', /^baseband_(?<center>\d+)Hz_/],
];

function portaPack(path: string, host: Host): Named | undefined {
  const [, stem, bits] = path.match(/^(.*)\.C(8|16)$/i) ?? [];
  if (!bits) return undefined;
  const datatype = bits === '8' ? 'ci8' : 'ci16_le';
  const sideFile = [`${stem}.TXT`, `${stem}.txt`].find(host.isFile);
  if (!sideFile) return { origin: "PortaPack's file name", datatype };
  const text = host.bytesAt(sideFile).read(0, 4096).toString();
  const setting = (name: string): number | undefined => hertz(text.match(new RegExp(`${name} *= *(\\S+)`))?.[1]);
  const origin = `PortaPack's file name and "${fileNameOf(sideFile)}"`;
  return { origin, sideFile, datatype, sampleRateHz: setting('sample_rate'), centerHz: setting('center_frequency') };
}

export function readName(path: string, host: Host): Named | undefined {
  for (const [program, pattern, datatypeOf] of NAMES) {
    const found = fileNameOf(path).match(pattern)?.groups;
    if (!found) continue;
    const [sampleRateHz, centerHz] = [hertz(found.rate), hertz(found.center)];
    return { origin: `${program}'s file name`, datatype: datatypeOf?.(found.type ?? ''), sampleRateHz, centerHz };
  }
  return portaPack(path, host);
}
