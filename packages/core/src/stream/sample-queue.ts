/** Samples in pieces of any size, to be taken out in pieces of any other. */
export class SampleQueue {
  readonly #pieces: Float64Array[] = [];
  #numbers: number = 0;
  /** Holds a detached piece. It is filled again, so no view of it is given out. */
  #own = new Float64Array(0);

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
    if (length <= this.#pieces[0]?.length && !this.#isOwn(this.#pieces[0])) return this.#takeFromFirst(length);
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
    const piece = this.#pieces[last];
    if (piece?.buffer !== latest.buffer) return;
    if (this.#own.length < piece.length || this.#pieces.some(this.#isOwn)) this.#own = new Float64Array(piece.length);
    this.#own.set(piece);
    this.#pieces[last] = this.#own.subarray(0, piece.length);
  }

  readonly #isOwn = (piece: Float64Array): boolean => piece.buffer === this.#own.buffer;

  #takeFromFirst(most: number): Float64Array {
    const [first] = this.#pieces;
    const part = first.subarray(0, most);
    if (part.length < first.length) this.#pieces[0] = first.subarray(most);
    else this.#pieces.shift();
    this.#numbers -= part.length;
    return part;
  }
}
