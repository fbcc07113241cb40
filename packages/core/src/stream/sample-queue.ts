/** Samples in pieces of any size, to be taken out in pieces of any other. */
export class SampleQueue {
  readonly #pieces: Float64Array[] = [];
  #numbers: number = 0;

  /** In samples. */
  get length(): number {
    return this.#numbers / 2;
  }

  push(data: Float64Array): void {
    if (data.length > 0) this.#pieces.push(data);
    this.#numbers += data.length;
  }

  /** A view of the first piece if that is long enough, or else an array that `allocate` gives. Silence makes up for what is missing. */
  take(samples: number, allocate: (length: number) => Float64Array): Float64Array {
    const length = 2 * samples;
    if (length <= this.#pieces[0]?.length) return this.#takeFromFirst(length);
    const out = allocate(length);
    let filled = 0;
    while (filled < length && this.#pieces.length > 0) {
      const part = this.#takeFromFirst(length - filled);
      out.set(part, filled);
      filled += part.length;
    }
    return out.fill(0, filled);
  }

  /** Copies what is left of the latest piece, so that its array may be filled again. */
  detach(latest: Float64Array): void {
    const last = this.#pieces.length - 1;
    if (this.#pieces[last]?.buffer === latest.buffer) this.#pieces[last] = this.#pieces[last].slice();
  }

  #takeFromFirst(most: number): Float64Array {
    const [first] = this.#pieces;
    const part = first.subarray(0, most);
    if (part.length < first.length) this.#pieces[0] = first.subarray(most);
    else this.#pieces.shift();
    this.#numbers -= part.length;
    return part;
  }
}
