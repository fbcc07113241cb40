/** Measuring the jump where two symbols join. */
import type { Link } from '@ncflow/core';
import { type ComplexMatrix, memoize, multiplyAdjoint, phasors, scaleRows } from '@ncflow/dsp';

/** What is compared at a join: endᴴ x for the symbol before it, with startᴴ x for the symbol after it. */
export interface Join {
  readonly end: ComplexMatrix;
  /** One for each symbol of the CP pattern. */
  readonly starts: readonly ComplexMatrix[];
}

/** A sweep starts a kernel for each trial, and all of them share these. */
const startMakers = new WeakMap<ComplexMatrix, (link: Link, cp: number) => ComplexMatrix>();

/** What `end` measures at a symbol's end, Φᴴ `end` measures at the start of its CP. */
export function joinOf(end: ComplexMatrix, link: Link): Join {
  const startFor =
    startMakers.get(end) ??
    memoize(({ carriers, fftSize }: Link, cp: number) =>
      scaleRows(end, phasors(carriers.map((k) => (2 * Math.PI * k * cp) / fftSize))),
    );
  startMakers.set(end, startFor);
  return { end, starts: link.cpPattern.map((cp) => startFor(link, cp)) };
}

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
