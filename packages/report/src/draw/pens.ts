/** Which colour and dash each curve gets. The colours are Okabe and Ito's and Paul Tol's, for colour-blind readers. */

export interface Pen {
  readonly colour: string;
  /** The lengths of dashes and gaps, in pixels. None for a solid line. */
  readonly dash: readonly number[];
}

const SCHEME_COLOURS: Readonly<Record<string, string>> = {
  'Plain OFDM': '#666666',
  'N-continuous precoder': '#009e73',
  'N-continuous smoother': '#0072b2',
  'Optimal smoother': '#d55e00',
  'Cross-fade (WOLA)': '#e69f00',
  'Filtered OFDM': '#cc79a7',
  'Memoryless precoder': '#332288',
  'Null precoder': '#56b4e9',
  'Cancellation carriers': '#882255',
};
/** For a chart without schemes. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#332288', '#e69f00', '#cc79a7', '#56b4e9'];
/** For other curves beside schemes: no scheme has these. */
const SPARE_COLOURS = ['#aa4499', '#999933', '#663311', '#ee6677'];
export const DASHES: readonly Pen['dash'][] = [[], [8, 4], [2, 3], [9, 3, 2, 3], [4, 4]];

/** The built-in scheme whose name starts the label. */
export const schemeOf = (label: string): string | undefined =>
  Object.keys(SCHEME_COLOURS).find((name) => label.startsWith(name));

/**
 * The pens for the labels of one chart. A label that starts with a built-in scheme's name always has that scheme's
 * colour, and the scheme's second and later curves are dashed. Other labels get colours that no scheme there has.
 */
export function pensOf(labels: readonly string[]): Pen[] {
  const own = labels.map((label): string | undefined => SCHEME_COLOURS[schemeOf(label) ?? '']);
  const free = own.some(Boolean) ? [...SPARE_COLOURS, ...COLOURS.filter((each) => !own.includes(each))] : COLOURS;
  let others = 0;
  const colours = own.map((colour) => colour ?? free[others++ % free.length]);
  return colours.map((colour, i) => {
    const earlier = colours.slice(0, i).filter((each) => each === colour).length;
    return { colour, dash: DASHES[earlier % DASHES.length] };
  });
}
