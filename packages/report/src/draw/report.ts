import type { Chart } from '@ncflow/core';
import type { Verdict } from '@ncflow/core/internal';

export type Cell = string | number | boolean | null;

/** Rows of cells under named columns. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** One part of a report: text, a chart, a table or code. */
export interface Section {
  /** The stem of this section's files. */
  readonly name: string;
  readonly heading?: string;
  /** Plain text. A blank line starts a new paragraph. */
  readonly text?: string;
  readonly chart?: Chart;
  readonly table?: Table;
  /** Preformatted text, such as a command or a flowgraph. It is folded when long. */
  readonly code?: string;
  /** The page shows it only on a click, after the rest. Its files are written all the same. */
  readonly folded?: boolean;
  /** @internal What the chart's CSV file lists, if its labels are not those of the picture. */
  readonly listed?: Chart;
}

/** What a command says first, in this order, both in the terminal and on its page. */
export interface Answer {
  readonly heading?: string;
  readonly verdicts?: readonly Verdict[];
  readonly lead?: string;
  readonly tables?: readonly Table[];
  readonly notes?: readonly string[];
}

/** A page of sections, for `writeReport`. */
export interface Report {
  readonly title: string;
  readonly intro?: string;
  /** @internal */
  readonly answers?: readonly Answer[];
  readonly sections: readonly Section[];
}
