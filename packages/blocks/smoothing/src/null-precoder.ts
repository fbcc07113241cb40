/**
 * The projection precoder, the paper's Ref11: the spectrum of each sampled symbol, CP included, is zero at chosen
 * frequencies. With A[ν][k] the spectrum of tone k at ν, x̄ = (I − Aᴴ (A Aᴴ)⁻¹ A) x.
 *
 *     bits.pipe(mapper(), nullPrecoder({ nulls: [-220.5, -220, 219, 219.5] }), ifft(), cpInsert())
 */

import { defineBlock, type Link, z } from '@ncflow/core/kit';
import { type ComplexMatrix, energyOf, fromColumns, memoize, orthonormalBasis } from '@ncflow/dsp';
import { InputError, suggesting } from '@ncflow/validation';
import { precoderKernel } from './precoder.js';
import { upTo } from './settings.js';
import { adjacentChannel, toneSpectrum } from './sidelobes.js';

const [DEFAULT_COUNT, MAX_COUNT] = [4, 32];
/** A row of A this weak is rounding: the frequency is a null already, as unused subcarriers are without a CP. */
const ROUNDING = 1e-24;

/**
 * Both ends of a symbol leak, so it takes two nulls half a sidelobe apart to open a wide notch. Leakage is a series in
 * 1/f from the band's centre, so the pairs lie at Chebyshev's nodes in 1/f across the adjacent channel.
 */
function placeNulls(link: Link, count: number): number[] {
  const { carriers, fftSize } = link;
  const halfWidth = (carriers[carriers.length - 1] - carriers[0]) / 2;
  const [near, far] = adjacentChannel(link).map((distance) => 1 / (halfWidth + distance));
  const sidelobe = fftSize / (fftSize + link.cpAt(0));
  return Array.from({ length: count }, (_, i) => {
    const node = Math.cos((Math.PI * ((i >> 1) + 0.5)) / Math.ceil(count / 2));
    const distance = 2 / (near + far + node * (near - far)) + ((i % 2) * sidelobe) / 2;
    return [-distance, distance].map((offset) => carriers[0] + halfWidth + offset);
  }).flat();
}

const nullBasis = memoize(({ fftSize, carriers }: Link, cp: number, nulls: readonly number[]): ComplexMatrix => {
  const conjugate = ([re, im]: number[]): number[] => [re, -im];
  const rows = nulls
    .map((nu) => Float64Array.from(carriers.flatMap((k) => conjugate(toneSpectrum(fftSize, cp, cp, k, nu)))))
    .filter((row) => energyOf(row) > ROUNDING);
  return fromColumns(rows.length > 0 ? orthonormalBasis(rows).vectors : [new Float64Array(2 * carriers.length)]);
});

export const nullPrecoder = defineBlock({
  type: 'null-precoder',
  description:
    "Moves the points as little as will null each symbol's spectrum at chosen frequencies. It goes before ifft.",
  input: 'subcarriers',
  output: 'subcarriers',
  params: {
    nulls: z
      .array(z.number())
      .min(1)
      .max(2 * MAX_COUNT)
      .optional()
      .meta({
        description: 'Frequencies from DC, which may be fractional. By default, close pairs in the adjacent channels',
        unit: 'subcarriers',
      }),
    count: z
      .int()
      .min(1)
      .max(MAX_COUNT)
      .optional()
      .meta({ description: `Without nulls: how many to place on each side, best even. By default, ${DEFAULT_COUNT}` }),
  },
  scheme: {
    name: 'Null precoder',
    rank: 7,
    search: () => [upTo(8, 1).map((count) => ({ count }))],
  },
  create({ nulls: given, count }, context) {
    const { link, refuse } = context;
    const { fftSize, carriers } = link;
    if (given && count !== undefined) refuse('give either "nulls" or "count", not both.', 'count');
    const outside = given?.find((nu) => Math.abs(nu) > fftSize / 2);
    if (outside !== undefined)
      refuse(`${outside} is beyond the Nyquist frequency. Give subcarriers within ±${fftSize / 2}.`, 'nulls');
    if (!given && adjacentChannel(link)[1] < 1) {
      const message = 'the link leaves no room beside its band. Raise link.oversample, or give the nulls.';
      throw new InputError([suggesting({ message, path: ['nulls'] }, 'oversample', 2)]);
    }
    const nulls = given ?? placeNulls(link, count ?? DEFAULT_COUNT);
    if (!given) context.settle({ nulls, count: count ?? DEFAULT_COUNT });
    if (nulls.length >= carriers.length) {
      refuse(
        `${nulls.length} nulls need ${nulls.length + 1} subcarriers, and the link has ${carriers.length}. Use fewer.`,
        given ? 'nulls' : 'count',
      );
    }
    return precoderKernel({ measures: link.cpPattern.map((cp) => nullBasis(link, cp, nulls)) }, context);
  },
});
