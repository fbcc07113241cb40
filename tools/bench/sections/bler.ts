import {
  createConstellation,
  createGaussianNoise,
  createLdpc,
  createRandom,
  DEFAULT_ITERATIONS,
  fillBits,
} from '@ncflow/dsp';
import { createLikelihoods } from '../../../packages/blocks/modem/src/likelihoods.js';
import { table } from '../../markdown.js';
import { type Section, whole } from '../section.js';

const BITS_PER_POINT = { QPSK: 2, '16QAM': 4 };

interface Point {
  readonly k: number;
  readonly n: number;
  readonly modulation: keyof typeof BITS_PER_POINT;
  readonly ebN0Db: number;
  readonly blocks: number;
  /** The BLER in Sionna's tutorials (NVlabs/sionna at 20d2bca, tutorials/phy), after so many flooding iterations. */
  readonly published: number;
  readonly iterations: number;
}

const points: Point[] = [
  { k: 128, n: 256, modulation: 'QPSK', ebN0Db: 2.75, blocks: 30_000, published: 0.0073, iterations: 20 },
  { k: 500, n: 1000, modulation: 'QPSK', ebN0Db: 1.75, blocks: 10_000, published: 0.019, iterations: 20 },
  { k: 1000, n: 2000, modulation: 'QPSK', ebN0Db: 1.5, blocks: 5000, published: 0.025, iterations: 20 },
  { k: 4000, n: 8000, modulation: 'QPSK', ebN0Db: 1.25, blocks: 2000, published: 0.019, iterations: 20 },
  { k: 600, n: 1200, modulation: '16QAM', ebN0Db: 4, blocks: 8000, published: 0.013, iterations: 20 },
  { k: 512, n: 1024, modulation: 'QPSK', ebN0Db: 1.6, blocks: 8000, published: 0.011, iterations: 40 },
  { k: 2048, n: 6156, modulation: 'QPSK', ebN0Db: 0.3, blocks: 1000, published: 0.051, iterations: 40 },
];

function countBlockErrors({ k, n, modulation, ebN0Db }: Point, blocks: number): number {
  const bitsPerPoint = BITS_PER_POINT[modulation];
  const code = createLdpc({ k, n, bitsPerPoint });
  const variance = n / (k * bitsPerPoint * 10 ** (ebN0Db / 10));
  const random = createRandom('blocks');
  const [qam, noise] = [createConstellation(bitsPerPoint), createGaussianNoise(random)];
  const findRatios = createLikelihoods(bitsPerPoint, true);
  const [message, sent, decided] = [k, n, k].map((length) => new Uint8Array(length));
  const [received, llrs] = [(2 * n) / bitsPerPoint, n].map((length) => new Float64Array(length));
  const weights = new Float64Array(n / bitsPerPoint).fill(1 / variance);
  let errors = 0;
  for (let block = 0; block < blocks; block++) {
    code.encode(fillBits(random, message), sent);
    findRatios(noise.add(qam.map(sent, received), variance, received), weights, llrs);
    code.decode(llrs, decided);
    if (Buffer.compare(message, decided) !== 0) errors++;
  }
  return errors;
}

/** With no errors, the top of the 95% interval. */
const rateOf = (errors: number, blocks: number): string =>
  errors > 0 ? (errors / blocks).toPrecision(2) : `under ${(1 - 0.025 ** (1 / blocks)).toPrecision(2)}`;

export const bler: Section = {
  title: 'LDPC block errors',
  run: async ({ sized }) => [
    `${DEFAULT_ITERATIONS} layered iterations in white noise with exact ratios, beside the floating-point sum-product curves of Sionna's tutorials.`,
    table(
      ['k', 'n', 'Modulation', 'Eb/N0, dB', 'Block errors', 'BLER', 'Published BLER', 'Its flooding iterations'],
      points.map((point) => {
        const { k, n, modulation, ebN0Db, published, iterations } = point;
        const blocks = sized(point.blocks);
        const errors = countBlockErrors(point, blocks);
        const counted = `${whole(errors)} in ${whole(blocks)}`;
        return [k, n, modulation, ebN0Db, counted, rateOf(errors, blocks), published, iterations].map(String);
      }),
    ),
  ],
};
