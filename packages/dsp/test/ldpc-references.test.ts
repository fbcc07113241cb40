import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as dsp from '@ncflow/dsp';
import { describe, expect, test } from 'vitest';
import { lacks, range } from '#testing';
import { liftGraph } from '../src/ldpc/graph.js';
import { createParity } from '../src/ldpc/parity.js';

const folder = join(process.env.NCFLOW_RECORDINGS ?? '', '../reference/ldpc');
const read = (name) => JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
function bitsOf(hex, length) {
  const bytes = Buffer.from(hex, 'hex');
  return new Uint8Array(length).map((_, i) => (bytes[i >> 3] >> (7 - (i & 7))) & 1);
}

/** TS 38.212 §5.1: the CRC that each of several code blocks ends with. */
function crc24b(bits) {
  const remainder = bits.reduce((crc, bit) => ((crc << 1) & 0xffffff) ^ ((crc >> 23) ^ bit ? 0x800063 : 0), 0);
  return range(24).map((i) => (remainder >> (23 - i)) & 1);
}

/** TS 38.211 §5.2.1: the Gold sequence that scrambles what is sent. */
function gold(seed, length) {
  const [x, y] = [1, seed].map((start) => range(31).map((i) => (start >> i) & 1));
  for (let i = 0; i < 1600 + length; i++) {
    x.push(x[i + 3] ^ x[i]);
    y.push(y[i + 3] ^ y[i + 2] ^ y[i + 1] ^ y[i]);
  }
  return range(length).map((i) => x[1600 + i] ^ y[1600 + i]);
}

/** Exact log-likelihood ratios for a square QAM, whose parts carry a point's even and odd bits. */
function softDemapper(bitsPerPoint, variance) {
  const labels = range(2 ** bitsPerPoint)
    .map((label) => Uint8Array.from(range(bitsPerPoint), (bit) => (label >> bit) & 1))
    .filter((bits) => bits.every((bit, i) => i % 2 === 0 || bit === 0));
  const levels = labels.map((bits) => dsp.createConstellation(bitsPerPoint).map(bits, new Float64Array(2))[0]);
  return (points, llrs) => {
    for (let i = 0; i < llrs.length; i++) {
      const bit = i % bitsPerPoint;
      const part = points[2 * Math.floor(i / bitsPerPoint) + (bit % 2)];
      const sums = [0, 0];
      for (let j = 0; j < levels.length; j++) {
        sums[labels[j][bit & ~1]] += Math.exp(-((part - levels[j]) ** 2) / variance);
      }
      llrs[i] = Math.log(sums[0] / sums[1]);
    }
    return llrs;
  };
}

function countBlockErrors({ k, n, modulation }, ebN0Db, blocks) {
  const bitsPerPoint = modulation === 'QPSK' ? 2 : 4;
  const code = dsp.createLdpc({ k, n, bitsPerPoint });
  const variance = n / (k * bitsPerPoint * 10 ** (ebN0Db / 10));
  const random = dsp.createRandom('blocks');
  const [qam, noise] = [dsp.createConstellation(bitsPerPoint), dsp.createGaussianNoise(random)];
  const demap = softDemapper(bitsPerPoint, variance);
  const [message, sent, decided] = [k, n, k].map((length) => new Uint8Array(length));
  const [points, llrs] = [(2 * n) / bitsPerPoint, n].map((length) => new Float64Array(length));
  return range(blocks).filter(() => {
    code.encode(dsp.fillBits(random, message), sent);
    code.decode(demap(noise.add(qam.map(sent, points), variance, points), llrs), decided);
    return Buffer.compare(message, decided) !== 0;
  }).length;
}

describe.skipIf(
  lacks(
    existsSync(folder),
    'Set NCFLOW_RECORDINGS to the folder of outside recordings, with reference/ldpc beside it.',
  ),
)("other people's results", () => {
  test('all 102 encoder vectors, bit for bit', () => {
    const { vectors } = read('encoder-vectors');
    expect(vectors).toHaveLength(102);
    for (const { bg, z, k, n, input, output } of vectors) {
      const codeword = new Uint8Array(2 * z + n);
      codeword.set(bitsOf(input, k));
      createParity(liftGraph(bg, z))(codeword);
      expect(Buffer.compare(codeword.subarray(2 * z), bitsOf(output, n)), `graph ${bg}, Z = ${z}`).toBe(0);
    }
  });

  test('the first code block of six transport blocks, with fillers, rate matching and interleaving', () => {
    const { vectors } = read('transport-blocks');
    expect(vectors).toHaveLength(6);
    for (const { a, input, tbCrc, codeBlocks, kPrime: k, e, qm, bg, z, cInit, output } of vectors) {
      const data = bitsOf(input, codeBlocks === 1 ? a : k - 24);
      const message = Uint8Array.from([...data, ...(codeBlocks === 1 ? bitsOf(tbCrc, k - a) : crc24b(data))]);
      const code = dsp.createLdpc({ k, n: e[0], bitsPerPoint: qm });
      expect(code).toMatchObject({ baseGraph: bg, liftingSize: z });
      const sent = new Uint8Array(code.n);
      code.encode(message, sent);
      const scrambled = Uint8Array.from(gold(cInit, code.n), (bit, i) => bit ^ sent[i]);
      expect(Buffer.compare(scrambled, bitsOf(output, code.n)), `${a} bits`).toBe(0);
    }
  });

  // Each point is where its curve has begun to fall steeply, so that few blocks tell a tenth of a dB.
  test.each([
    ['k128-n256-qpsk-bp20', 2, 3000],
    ['k500-n1000-qpsk-bp20', 1.5, 600],
    ['k1000-n2000-qpsk-bp20', 1.25, 200],
    ['k4000-n8000-qpsk-bp20', 1, 40],
    ['k600-n1200-16qam-bp20-interleaved', 3.5, 400],
  ])('the BLER is within 0.15 dB of %s at %d dB, to the top of its interval', (id, ebN0Db, blocks) => {
    const curve = read('curves').curves.find((curve) => curve.id === id);
    const published = curve.points.find((point) => point.ebN0Db === ebN0Db).bler;
    const errors = countBlockErrors(curve, ebN0Db + 0.15, blocks);
    const [, upper] = dsp.rateInterval({ groups: blocks, bits: blocks, errors, moments: [errors, errors, blocks] }, 1);
    expect(upper).toBeLessThan(published);
  });
});
