import type { Flowgraph } from '@ncflow/flowgraph';
import type { Wire } from '../model/edits.js';
import type { Layout } from '../model/layout.js';
import type { Settled } from '../model/settled.js';
import type { Survey } from '../model/survey.js';
import type { Remark } from './block-node.js';
import type { Remedy } from './offer-button.js';

/** What the palette, the canvas and the inspector share. */
export interface Editor {
  readonly flowgraph: Flowgraph;
  readonly view: Survey;
  readonly layout: Layout;
  readonly selected?: string;
  /** The inspector shows the link in place of the selected block, until a block is picked. */
  readonly showsLink: boolean;
  showLink(): void;
  /** What the defaults came to, for the blocks that have run. */
  readonly settled?: Settled;
  /** What would mend a problem of the run. */
  readonly remedy?: Remedy;
  remarksOn(id: string): readonly Remark[];
  select(id: string | undefined): void;
  /** Changes of the same `gesture` in quick succession are undone as one. */
  change(flowgraph: Flowgraph, gesture?: string): void;
  /** Makes the connection in that flowgraph, or shows on its block why it cannot be. */
  tryConnect(wire: Wire, within?: Flowgraph): void;
  /** At that place, or else wired after the selected block. */
  add(type: string, place?: readonly number[]): void;
}
