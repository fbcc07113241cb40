/** An axis of a chart. */
export interface Axis {
  readonly label: string;
  readonly unit?: string;
  readonly scale?: 'linear' | 'log';
  /** The range shown. By default it fits the data. */
  readonly domain?: readonly [number, number];
}

/** How to draw one number of a sink's result. */
export interface Figure extends Axis {
  /** The name of the field that holds its confidence interval. */
  readonly interval?: string;
}

/** One curve of a chart. */
export interface Series {
  readonly label: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** A confidence interval for each point. On a log axis, y = 0 is drawn as its upper bound alone. */
  readonly intervals?: readonly (readonly [number, number])[];
  /**
   * `line` (the default) for a dense curve, `points` for measured points joined by a line,
   * `scatter` for a cloud, `reference` for a thin black curve such as theory or a mask.
   */
  readonly style?: 'line' | 'points' | 'scatter' | 'reference';
}

/** What a sink wants drawn: two axes, and curves between them. */
export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** A range of x to draw once more, enlarged, in a panel of its own. */
  readonly zoom?: { readonly title: string; readonly domain: readonly [number, number] };
}
