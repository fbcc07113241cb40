/** What a sink that tests something concludes. */
export interface Verdict {
  /** What could not be measured is `not tested`, and never a pass. */
  readonly status: 'pass' | 'fail' | 'not tested';
  /** A sentence or two that name the tightest limit. */
  readonly text: string;
  /** To that limit. It is negative if the limit is broken. */
  readonly marginDb?: number;
}
