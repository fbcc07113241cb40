import type { Chart } from '@ncflow/core';

export type Cell = string | number | boolean | null;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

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
}

export interface Report {
  readonly title: string;
  readonly intro?: string;
  readonly sections: readonly Section[];
}
