import { multiplyAdjoint } from '@ncflow/dsp';
import type { Join } from './continuity.js';

/** Measures the jump at each join of a stream, which starts from silence. */
export class JumpMeter {
  readonly #join: Join;
  readonly #jump: Float64Array;
  /** How the latest symbol ended: the jump to the silence after the last one. */
  readonly ending: Float64Array;

  constructor(join: Join) {
    this.#join = join;
    this.#jump = new Float64Array(2 * join.end.columns);
    this.ending = new Float64Array(2 * join.end.columns);
  }

  /** What must be added at the start of this symbol for it to carry on from the last. The array is reused. */
  jumpTo(points: Float64Array, symbol: number): Float64Array {
    const { starts } = this.#join;
    const start = multiplyAdjoint(starts[symbol % starts.length], points, this.#jump);
    for (let i = 0; i < start.length; i++) this.#jump[i] = this.ending[i] - start[i];
    return this.#jump;
  }

  endWith(points: Float64Array): void {
    multiplyAdjoint(this.#join.end, points, this.ending);
  }
}
