import { createLdpc, createRandom, DEFAULT_ITERATIONS, fillBits, ldpcFault } from '@ncflow/dsp';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '#testing';
import { liftGraph } from '../src/ldpc/graph.js';
import { createParity } from '../src/ldpc/parity.js';
import { portably } from '../src/simd/kernels.js';

const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });
const randomBits = (length, key = 'bits') => fillBits(createRandom(key), new Uint8Array(length));
const text = (bits) => bits.join('');

const anyBitsPerPoint = fc.constantFrom(1, 2, 4, 6, 8, 10);
/** Any pair at all, from a rate of 1/10 to one above 1. */
const anyPair = fc
  .tuple(fc.oneof(...[40, 700, 9000].map((max) => fc.integer({ min: 1, max }))), fc.integer({ min: 10, max: 105 }))
  .chain(([k, percent]) =>
    anyBitsPerPoint.map((bitsPerPoint) => ({ k, n: Math.ceil((100 * k) / percent), bitsPerPoint })),
  );
const anyCode = anyPair.map((pair) => ({ ...pair, ...ldpcFault(pair)?.nearest }));

function send(code, key) {
  const [message, sent] = [randomBits(code.k, key), new Uint8Array(code.n)];
  code.encode(message, sent);
  return { message, sent };
}
const llrsOf = (sent, size) => Float64Array.from(sent, (bit) => (bit ? -size : size));
function decoded(code, llrs, maxIterations) {
  const out = new Uint8Array(code.k);
  const iterations = code.decode(llrs, out, maxIterations);
  return { bits: text(out), iterations };
}

test.each([1, 2])('H·c = 0 on base graph %i at all 51 lifting sizes', (baseGraph) => {
  const sizes = [2, 3, 5, 7, 9, 11, 13, 15].flatMap((a) => range(8).map((j) => a << j)).filter((z) => z <= 384);
  expect(sizes).toHaveLength(51);
  for (const z of sizes) {
    const graph = liftGraph(baseGraph, z);
    const codeword = randomBits((baseGraph === 1 ? 68 : 52) * z, `${z}`);
    const message = text(codeword.subarray(0, graph.messageColumns * z));
    createParity(graph)(codeword);
    const fails = (row, t) => row.reduce((sum, { column, shift }) => sum ^ codeword[column * z + ((t + shift) % z)], 0);
    expect(graph.rows.filter((row) => range(z).some((t) => fails(row, t)))).toEqual([]);
    expect(text(codeword.subarray(0, message.length))).toBe(message);
  }
});

test.each([
  [292, 320, 2, 40],
  [293, 320, 1, 14],
  [670, 1000, 2, 72],
  [671, 1000, 1, 32],
  [3824, 8000, 2, 384],
  [3825, 8000, 1, 176],
  [3840, 15360, 2, 384],
  [8448, 25344, 1, 384],
  [192, 600, 2, 32],
  [193, 600, 2, 26],
  [560, 1200, 2, 72],
  [561, 1200, 2, 64],
  [640, 1200, 2, 72],
  [650, 1200, 2, 72],
])('k = %i and n = %i take base graph %i, lifted by %i', (k, n, baseGraph, liftingSize) => {
  expect(createLdpc({ k, n, bitsPerPoint: 2 })).toMatchObject({ k, n, baseGraph, liftingSize });
});

test('every code gives its message back, from ratios of any size', () => {
  check(80, anyCode, fc.constantFrom(8, 1e3, 1e300, Infinity), (options, size) => {
    const code = createLdpc(options);
    const { message, sent } = send(code);
    expect(decoded(code, llrsOf(sent, size)).bits).toBe(text(message));
  });
});

test('the kernel and its twin make the same decisions in as many iterations, right or wrong', () => {
  const outcomes = new Set();
  check(40, anyCode, fc.integer({ min: 1, max: 12 }), fc.constantFrom(0.3, 1, 30), (options, mean, scale) => {
    const code = createLdpc(options);
    const { message, sent } = send(code);
    const random = createRandom('noise');
    const llrs = llrsOf(sent, mean).map((llr) => scale * (llr + 14 * (random.uniform() - random.uniform())));
    const result = decoded(code, llrs, 6);
    expect(portably(() => decoded(code, llrs, 6))).toEqual(result);
    outcomes.add(result.bits === text(message));
  });
  expect(outcomes.size).toBe(2);
});

describe('at k = 500 and n = 1000', () => {
  const code = createLdpc({ k: 500, n: 1000, bitsPerPoint: 2 });
  const { message, sent } = send(code);

  test('bits that are wrong and infinitely sure are outvoted', () => {
    const llrs = llrsOf(sent, Infinity).map((llr, i) => (i % 67 ? llr : -llr));
    expect(decoded(code, llrs).bits).toBe(text(message));
  });

  test.each([0, Number.NaN])('ratios of %d are erasures', (erased) => {
    const llrs = llrsOf(sent, 10).map((llr, i) => (i % 5 ? llr : erased));
    expect(decoded(code, llrs).bits).toBe(text(message));
    expect(decoded(code, llrs.fill(erased)).bits).toBe('0'.repeat(500));
  });

  test('decoding stops early on a codeword, and at the limit on noise', () => {
    expect(decoded(code, llrsOf(sent, 10)).iterations).toBeLessThanOrEqual(2);
    expect(decoded(code, llrsOf(randomBits(1000), 2)).iterations).toBe(DEFAULT_ITERATIONS);
    expect(decoded(code, llrsOf(randomBits(1000), 2), 3).iterations).toBe(3);
  });
});

test('past the end of the codeword its bits repeat, and the decoder adds their ratios', () => {
  // Z = 18, so there are 50·18 bits less 80 fillers.
  const code = createLdpc({ k: 100, n: 3 * 820, bitsPerPoint: 1 });
  const { message, sent } = send(code);
  expect(text(sent)).toBe(text(sent.subarray(0, 820)).repeat(3));
  for (const wrongCopy of range(3)) {
    const llrs = llrsOf(sent, 2).map((llr, i) => (Math.floor(i / 820) === wrongCopy ? -llr : llr));
    expect(decoded(code, llrs).bits).toBe(text(message));
  }
});

test.each([
  [10_000, 20_000, 2, 'at most 8448', { k: 8448, n: 16_896 }],
  [4000, 20_000, 2, 'at most 3840', { k: 3840, n: 19_200 }],
  [1900, 1900, 2, 'at most 0.95', { k: 1900, n: 2000 }],
  [500, 1000, 6, 'multiple of', { k: 500, n: 1002 }],
  [500, 1e9, 2, 'at most 1048576', { k: 500, n: 2 ** 20 }],
  [0, 100, 2, 'above 0', { k: 1, n: 100 }],
  [40, 43, 1, 'even with no noise', { k: 40 }],
])('k = %i and n = %i at %i bits per point are refused: %s', (k, n, bitsPerPoint, reason, nearest) => {
  expect(ldpcFault({ k, n, bitsPerPoint })).toMatchObject({ reason: expect.stringContaining(reason), nearest });
  expect(() => createLdpc({ k, n, bitsPerPoint })).toThrow(reason);
});

test('the nearest pair can always be carried', () => {
  check(200, anyCode, (options) => ldpcFault(options) === undefined);
});
