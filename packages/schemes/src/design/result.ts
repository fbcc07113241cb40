import type { Flowgraph } from '@ncflow/flowgraph';
import type { Found } from '../judge/find.js';
import type { Goal, Measures } from '../judge/goal.js';
import type { Chain } from '../scheme-link.js';
import type { LeftOut } from '../study.js';
import type { Candidate, Priced } from './search.js';

/** The winner and its flowgraph, as `ncflow design --json` prints them. */
export interface DesignResult {
  readonly formatVersion: number;
  readonly version: string;
  readonly target: Goal['target'];
  /** What every scheme went through, if anything. */
  readonly hardware?: Chain;
  /** Whether the first candidate meets the target, in the search and in simulation. */
  readonly met: boolean;
  /** The first candidate in its link. Absent if the search finds none that meets the target. */
  readonly flowgraph?: Flowgraph;
  readonly simulated?: Measures;
  /** What was sought, as the flowgraph has it: all at once. */
  readonly found?: Found;
  readonly candidates: readonly Candidate[];
  /** Of each scheme, the cheapest setting that costs more than one that will do. The search went no higher. */
  readonly tooDear?: readonly Priced[];
  /** If nothing meets the target only because of the hardware: what would, with none. */
  readonly withoutHardware?: Candidate;
  /** The schemes of which no setting could be judged, if there are any. */
  readonly leftOut?: readonly LeftOut[];
}
