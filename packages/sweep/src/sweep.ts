import type { Problem } from '@ncflow/core';
import type { FlowgraphSource } from '@ncflow/flowgraph';
import type { SweepOptions } from './options.js';
import type { Point } from './point.js';
import type { Provenance } from './provenance.js';

/** A sweep that has been checked, point by point. */
export interface Sweep {
  readonly source: FlowgraphSource;
  readonly options: SweepOptions;
  readonly points: readonly Point[];
  readonly onWarning: (warning: Problem) => void;
  /** Taken only for a journal or a queue, since it reads every input file. */
  readonly provenance?: Provenance;
}
