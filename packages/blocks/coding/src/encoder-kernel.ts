/**
 * Code blocks follow one another with no regard for symbols, so more symbols go out than come in.
 *
 *     in     | symbol | symbol | symbol |
 *            |  k  |  k  |  k  |  k  |  k ~|              ~ random bits that fill up
 *     out    |    n    |    n    |    n    |    n    |    n    |~~~|
 */
import type { BlockContext, Kernel } from '@ncflow/core';
import { fillBits } from '@ncflow/dsp';
import { type Code, describeCode, labelOf, MESSAGE_TAG, NO_BIT } from './code.js';
import { SymbolPacker } from './symbol-packer.js';

const MAX_BLOCK_BITS = 2 ** 24;

/** The kernel of a block from `bits` to `bits` that encodes with this code. */
export function encoderKernel(code: Code, context: BlockContext): Kernel<'bits'> {
  const { k, n } = code;
  const { stream, random, refuse } = context;
  if (!(Number.isInteger(k) && Number.isInteger(n) && k >= 1 && k <= n && n <= MAX_BLOCK_BITS))
    refuse(`a code needs whole numbers with 1 ≤ k ≤ n ≤ ${MAX_BLOCK_BITS}, and this is ${describeCode(code)}.`);
  if (stream.code)
    refuse(`its input is already coded, by ${describeCode(stream.code)}. A link has one code: remove one of them.`);
  const packer = new SymbolPacker(context, (bits, tag) => ({ bits, [MESSAGE_TAG]: tag }));
  const [message, coded, tag] = [k, n, n].map((length) => new Uint8Array(length));
  let filled = 0;

  function encodeBlock(): void {
    tag.fill(NO_BIT).set(message.subarray(0, filled));
    fillBits(random, message.subarray(filled));
    code.encode(message, coded);
    packer.push(coded, tag);
    filled = 0;
  }

  return {
    stream: { code: labelOf(code), decoded: undefined },
    ownTags: ['bits', MESSAGE_TAG],
    process({ data, tags }) {
      const length = data.length - (tags.paddingBits ?? 0);
      for (let at = 0; at < length; ) {
        const count = Math.min(k - filled, length - at);
        message.set(data.subarray(at, at + count), filled);
        at += count;
        filled += count;
        if (filled === k) encodeBlock();
      }
      return packer.take();
    },
    flush() {
      if (filled > 0) encodeBlock();
      const { missing } = packer;
      return packer.finish(fillBits(random, new Uint8Array(missing)), new Uint8Array(missing).fill(NO_BIT));
    },
  };
}
