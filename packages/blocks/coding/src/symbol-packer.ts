import type { Batch, BlockContext } from '@ncflow/core';

/** Gathers runs of bits of any length, with as many of a tag beside them, and gives them out as whole symbols. */
export class SymbolPacker {
  #bits: Uint8Array = new Uint8Array();
  #tag: Uint8Array = new Uint8Array();
  #length: number = 0;
  #symbols: number = 0;

  constructor(
    readonly context: BlockContext,
    readonly tagsOf: (bits: Uint8Array, tag: Uint8Array) => Batch['tags'],
  ) {}

  /** How many bits the last symbol lacks. */
  get missing(): number {
    const { bitsPerSymbol } = this.context.link;
    return (bitsPerSymbol - (this.#length % bitsPerSymbol)) % bitsPerSymbol;
  }

  push(bits: Uint8Array, tag: Uint8Array): void {
    const end = this.#length + bits.length;
    if (end > this.#bits.length) {
      [this.#bits, this.#tag] = [this.#bits, this.#tag].map((old) => {
        const larger = new Uint8Array(2 * end);
        larger.set(old);
        return larger;
      });
    }
    this.#bits.set(bits, this.#length);
    this.#tag.set(tag, this.#length);
    this.#length = end;
  }

  /** The whole symbols so far, if there are any. */
  take(): Batch<'bits'> | undefined {
    return this.#length < this.context.link.bitsPerSymbol ? undefined : this.#batch(0);
  }

  /** The rest, with the last symbol filled up by these `missing` bits. Even an empty stream has one chunk. */
  finish(padding: Uint8Array, tag: Uint8Array): Batch<'bits'> | undefined {
    this.push(padding, tag);
    return this.#length === 0 && this.#symbols > 0 ? undefined : this.#batch(padding.length);
  }

  #batch(paddingBits: number): Batch<'bits'> {
    const { link, allocate } = this.context;
    const symbolCount = Math.floor(this.#length / link.bitsPerSymbol);
    const length = symbolCount * link.bitsPerSymbol;
    const [data, tag] = [this.#bits, this.#tag].map((held) => {
      const out = allocate('bits', length);
      out.set(held.subarray(0, length));
      held.copyWithin(0, length, this.#length);
      return out;
    });
    const firstSymbol = this.#symbols;
    this.#length -= length;
    this.#symbols += symbolCount;
    return { data, firstSymbol, symbolCount, tags: Object.assign({ paddingBits }, this.tagsOf(data, tag)) };
  }
}
