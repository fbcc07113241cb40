import type { Chunk } from '../stream/chunk.js';
import { borrow, keep } from './buffers.js';

/** A block that lags further, such as a decoder, which sends fewer symbols than it gets, may never catch up. */
const MOST_BORROWED = 4;

/** Keeps a block's input as it is for as long as the block holds its symbols back. */
export class HeldChunks {
  readonly #held: { chunks: readonly Chunk[]; end: number; loans: (() => void)[] }[] = [];

  /** The chunks are wanted until the symbols before `end` have been sent. */
  hold(chunks: readonly Chunk[], end: number): void {
    if (this.#held.push({ chunks, end, loans: chunks.map(borrow) }) <= MOST_BORROWED) return;
    this.#held.shift()?.chunks.forEach(keep);
  }

  letGo(sentUpTo: number): void {
    while (this.#held[0]?.end <= sentUpTo) for (const giveBack of this.#held.shift()?.loans ?? []) giveBack();
  }
}
