/** Wide-area base stations: TS 38.104 §6.5.2, §6.6.3 and §6.6.4 for NR, and TS 36.104 §6.5.2 and §6.6 for LTE. */
import { nrGridWidthsHz } from '../presets.js';
import { beyondEdge, CELLULAR_EVM, type Family, type Row, toHertz } from './family.js';
import type { Standard } from './format.js';
import { lteGrid, lteGridWidthHz, nrGrid } from './grids.js';
import { lteWindow, nrBaseWindow } from './windows.js';

interface Category {
  readonly title: string;
  /** The leakage that passes whatever the ratio. */
  readonly dbmPerMegahertz: number;
  /** The limit far from the channel, and its filter in kHz. Option 2 has a table of its own. */
  readonly far?: readonly [dbm: number, kilohertz: number];
}

const categories: Readonly<Record<string, Category>> = {
  a: { title: 'Category A, above 1 GHz', dbmPerMegahertz: -13, far: [-13, 1000] },
  'a-below-1ghz': { title: 'Category A, below 1 GHz', dbmPerMegahertz: -13, far: [-13, 100] },
  b1: { title: 'Category B option 1, above 1 GHz', dbmPerMegahertz: -15, far: [-15, 1000] },
  'b1-below-1ghz': { title: 'Category B option 1, below 1 GHz', dbmPerMegahertz: -15, far: [-16, 100] },
  b2: { title: 'Category B option 2', dbmPerMegahertz: -15 },
};

const OPTION_2: readonly Row[] = [
  [0.015, 0.215, -14, -14, 30],
  [0.215, 1.015, -14, -26, 30],
  [1.015, 1.5, -26, -26, 30],
  [1.5, 10.5, -13, -13, 1000],
  [10.5, undefined, -15, -15, 1000],
];

/** The mask falls over so many MHz from one level to another, and stays there as long again. */
const ramps: Readonly<Record<number, readonly number[]>> = { 1.4: [1.4, -1, -11], 3: [3, -5, -15] };

function maskOf({ far }: Category, megahertz: number): Standard['mask'] {
  if (!far) return { unit: 'dBm', segments: beyondEdge(megahertz, OPTION_2) };
  const [[span, first, last], [dbm, kilohertz]] = [ramps[megahertz] ?? [5, -7, -14], far];
  const rows: Row[] = [
    [0.05, span + 0.05, first, last, 100],
    [span + 0.05, 2 * span + 0.05, last, last, 100],
    [2 * span + kilohertz / 2000, undefined, dbm, dbm, kilohertz],
  ];
  return { unit: 'dBm', segments: beyondEdge(megahertz, rows) };
}

const aclrOf = ({ dbmPerMegahertz }: Category, megahertz: number, bandwidthHz: number): Standard['aclr'] => ({
  neighbours: [1, 2].map((nth) => ({
    offsetHz: toHertz(nth * megahertz),
    bandwidthHz,
    minDb: 45,
    orDbm: dbmPerMegahertz + 10 * Math.log10(bandwidthHz / 1e6),
  })),
});

const evmPercent = { ...CELLULAR_EVM, '1024qam': 2.5 };

const nr = (category: Category): Family => ({
  title: `NR wide-area base station, ${category.title}`,
  ...nrGrid(5),
  evmPercent,
  limits: (channel, link) => ({
    mask: maskOf(category, channel.megahertz),
    aclr: aclrOf(category, channel.megahertz, Math.max(...nrGridWidthsHz(toHertz(channel.megahertz)))),
    windowShare: nrBaseWindow(channel),
    unconfirmed: [
      ...(category.far?.[1] === 1000 ? [] : ["The slope of the mask's ramp"]),
      ...(new Set(link.cpPattern).size > 1 ? ["The EVM window's place in the longer CP, which is the handset's"] : []),
    ],
  }),
});

const lte = (category: Category): Family => ({
  title: `LTE wide-area base station, ${category.title}`,
  ...lteGrid(category.far ? 0 : 5),
  evmPercent,
  limits: (channel) => ({
    mask: maskOf(category, channel.megahertz),
    aclr: aclrOf(category, channel.megahertz, lteGridWidthHz(channel.megahertz)),
    windowShare: lteWindow(channel),
    unconfirmed: [
      'The mask',
      'The least ACLR',
      'The EVM limit',
      ...(channel.isExtended && channel.megahertz === 15 ? ['The EVM window in the extended CP'] : []),
    ],
  }),
});

export const baseStations: Readonly<Record<string, Family>> = Object.fromEntries(
  Object.entries({ nr, lte }).flatMap(([system, familyOf]) =>
    Object.entries(categories).map(([name, category]) => [`${system}-bs-${name}`, familyOf(category)]),
  ),
);
