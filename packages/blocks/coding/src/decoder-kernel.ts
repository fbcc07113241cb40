import type { BlockContext, Kernel } from '@ncflow/core';
import { type Code, MESSAGE_TAG, NO_BIT, sentCode } from './code.js';
import { SymbolPacker } from './symbol-packer.js';

/** The kernel of a block from `soft-bits` to `bits`. It gives back the symbols that went into the encoder. */
export function decoderKernel(code: Omit<Code, 'encode'>, context: BlockContext): Kernel<'soft-bits', 'bits'> {
  const { k, n } = sentCode(context, code);
  const { stream, refuse, warn } = context;
  const { coherenceSymbols } = stream;
  if (!stream.tags.some((tag: string) => tag === MESSAGE_TAG))
    refuse(`a block before it has dropped the tag "${MESSAGE_TAG}", which says where the message ends.`);
  const packer = new SymbolPacker(context, (_, bits) => ({ bits }));
  const llrs = new Float64Array(n);
  const [tag, decoded] = [n, k].map((length) => new Uint8Array(length));
  let [filled, nextSymbol] = [0, 0];

  function decodeBlock(): void {
    filled = 0;
    const length = tag[k - 1] === NO_BIT ? tag.indexOf(NO_BIT) : k;
    if (length === 0) return;
    code.decode(llrs, decoded);
    packer.push(decoded.subarray(0, length), tag.subarray(0, length));
  }

  return {
    stream: {
      code: undefined,
      decoded: stream.code,
      coherenceSymbols: coherenceSymbols && (coherenceSymbols * k) / n,
    },
    ownTags: ['bits'],
    process({ data, tags, firstSymbol, symbolCount }) {
      if (symbolCount === 0) return undefined;
      if (firstSymbol !== nextSymbol)
        refuse(`it got symbol ${firstSymbol} in place of ${nextSymbol}. Code blocks span symbols, so leave none out.`);
      nextSymbol += symbolCount;
      for (let at = 0; at < data.length; ) {
        const count = Math.min(n - filled, data.length - at);
        llrs.set(data.subarray(at, at + count), filled);
        tag.set((tags[MESSAGE_TAG] as Uint8Array).subarray(at, at + count), filled);
        at += count;
        filled += count;
        if (filled === n) decodeBlock();
      }
      return packer.take();
    },
    flush() {
      if (filled > 0 && tag[0] !== NO_BIT) warn('its input ends within a code block, which was left out.');
      const padding = new Uint8Array(packer.missing);
      return packer.finish(padding, padding);
    },
  };
}
