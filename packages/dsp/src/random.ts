/** A seeded stream of uniform random numbers. */
export interface Random {
  /** 32 random bits, as an unsigned integer. */
  word(): number;
  /** Uniform on (0, 1), with 52 random bits. */
  uniform(): number;
}

/** MurmurHash3's finaliser: every input bit reaches every output bit. */
function avalanche(value: number): number {
  const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

/** A 128-bit hash of the key, so that keys which differ at all start unrelated streams. */
function hashKey(key: string): Int32Array {
  const state = Int32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344);
  for (let i = 0; i < key.length + 2; i++) {
    for (let lane = 0; lane < 4; lane++) {
      state[lane] = avalanche(state[lane] + state[(lane + 3) % 4] + (key.charCodeAt(i) || i));
    }
  }
  return state;
}

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

/** One step of Blackman and Vigna's xoshiro128++, with period 2^128 − 1, whose four words lie `stride` apart. */
export function advance(state: Int32Array, first: number, stride: number): number {
  const s0 = state[first];
  const s1 = state[first + stride];
  const s2 = state[first + 2 * stride];
  const s3 = state[first + 3 * stride];
  state[first] = s0 ^ s3 ^ s1;
  state[first + stride] = s1 ^ s2 ^ s0;
  state[first + 2 * stride] = s2 ^ s0 ^ (s1 << 9);
  state[first + 3 * stride] = rotate(s3 ^ s1, 11);
  return (rotate((s0 + s3) | 0, 7) + s0) >>> 0;
}

export function createRandom(key: string): Random {
  const state = hashKey(key);
  return {
    word: () => advance(state, 0, 1),
    uniform: () => ((advance(state, 0, 1) >>> 12) * 2 ** 32 + advance(state, 0, 1) + 0.5) / 2 ** 52,
  };
}

const spreadBytes = new DataView(new Uint8Array(8 * 256).map((_, i) => ((i >> 3) >> (i & 7)) & 1).buffer);
/** The eight bits of each byte, a byte for each. No NaN is among them, so they pass through a float64 unchanged. */
const SPREAD = new Float64Array(256).map((_, byte) => spreadBytes.getFloat64(8 * byte, true));

/** Fills each run of so many bytes with zeros and ones, from random words of its own. */
export function fillBits(random: Random, bits: Uint8Array, run: number = bits.length): Uint8Array {
  const view = new DataView(bits.buffer, bits.byteOffset, bits.length);
  for (let at = 0, end = run; at < bits.length; end += run) {
    for (; at + 32 <= end; at += 32) {
      const word = random.word() | 0;
      view.setFloat64(at, SPREAD[word & 255], true);
      view.setFloat64(at + 8, SPREAD[(word >> 8) & 255], true);
      view.setFloat64(at + 16, SPREAD[(word >> 16) & 255], true);
      view.setFloat64(at + 24, SPREAD[word >>> 24], true);
    }
    for (let word = at < end ? random.word() : 0; at < end; at++, word >>= 1) bits[at] = word & 1;
  }
  return bits;
}
