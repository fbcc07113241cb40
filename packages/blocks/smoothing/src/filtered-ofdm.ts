/**
 * Filtered OFDM: a windowed-sinc band-pass around the link's bands, centred on its middle tap so that symbols stay
 * where they were. What it rings before the first symbol is not sent; what it rings after the last is the tail.
 *
 *     symbols.pipe(cpInsert(), filteredOfdm({ taps: 513, guard: 16 }))
 */

import { warnOf } from '@ncflow/core/internal';
import { type BlockContext, defineBlock, type Kernel, type Link, symbolsOf, z } from '@ncflow/core/kit';
import { createFirFilter, createSkip, spectralWindows } from '@ncflow/dsp';
import { suggesting } from '@ncflow/validation';
import { designBandPass } from './band-pass.js';
import { sharesOf, widthOf } from './settings.js';

const DEFAULT_BETA = 10;
const NARROW_GUARD = 3;

function centredFilter(taps: Float64Array, { link, allocate }: BlockContext): Kernel<'samples'> {
  const longest = link.fftSize + Math.max(...link.cpPattern);
  const { filter, operations } = createFirFilter(taps, longest);
  const delay = (taps.length / 2 - 1) / 2;
  const skip = createSkip(delay);

  function feed(pieces: readonly Float64Array[], length: number): { data: Float64Array } {
    const out = allocate('samples', length);
    let at = 0;
    for (const piece of pieces) {
      filter(piece, out.subarray(at, at + piece.length));
      at += piece.length;
    }
    return { data: skip(out) };
  }

  const cut = (data: Float64Array): Float64Array[] =>
    Array.from({ length: Math.ceil(data.length / (2 * longest)) }, (_, i) =>
      data.subarray(2 * longest * i, 2 * longest * (i + 1)),
    );

  return {
    role: { is: 'filter', taps, advance: delay },
    operations,
    // A symbol at a time, so that not even the rounding depends on the chunks.
    process: (chunk) =>
      feed(chunk.symbolCount > 0 ? symbolsOf(chunk.data, chunk, link) : cut(chunk.data), chunk.data.length),
    flush: () => feed(cut(new Float64Array(4 * delay)), 4 * delay),
  };
}

export const filteredOfdm = defineBlock({
  type: 'filtered-ofdm',
  description: "Filters the samples to the link's bands, with unit gain and no delay. It goes after cp-insert.",
  input: 'samples',
  output: 'samples',
  params: {
    taps: z
      .int()
      .min(3)
      .optional()
      .meta({ description: 'How many taps: an odd number. By default, about fftSize/2 + 1' }),
    guard: z.int().min(0).optional().meta({
      description:
        'Extra passband on each side of each band. By default, half the main lobe of a Kaiser window with this beta',
      unit: 'subcarriers',
    }),
    window: z.enum(spectralWindows).default('kaiser').meta({ description: 'What tapers the sinc' }),
    beta: z
      .number()
      .min(0)
      .max(40)
      .optional()
      .meta({
        description: `The Kaiser window's β: more gives a deeper stopband and a wider edge. By default, ${DEFAULT_BETA}`,
      }),
  },
  scheme: {
    name: 'Filtered OFDM',
    rank: 5,
    searchRank: 9,
    compare: (link) => (link.standard ? [{}, { guard: NARROW_GUARD }] : [{}]),
    search(link) {
      const halves = sharesOf(link.fftSize, [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4]);
      // A standard's mask begins at the channel's edge, which may be only a few subcarriers away.
      const guards = [Math.ceil(widthOf(link) / 8), ...(link.standard ? [NARROW_GUARD] : [])];
      return [{}, ...guards.map((guard) => ({ guard }))].map((guard) =>
        halves.map((half) => ({ taps: 2 * half + 1, ...guard })),
      );
    },
  },
  create({ window, ...given }, context) {
    const { link, refuse } = context;
    const { fftSize } = link;
    const { taps = 2 * Math.ceil(fftSize / 4) + 1, beta = DEFAULT_BETA } = given;
    if (taps > 2 * fftSize + 1) refuse(`this link takes at most ${2 * fftSize + 1} taps, not ${taps}.`, 'taps');
    if (taps % 2 === 0) refuse(`${taps} taps would delay by half a sample. Use ${taps - 1} or ${taps + 1}.`, 'taps');
    if (given.beta !== undefined && window !== 'kaiser')
      refuse(`a ${window} window has no beta. Leave it out, or use "kaiser".`, 'beta');
    // With this guard, the filter's edge begins where the band ends.
    const { guard = Math.ceil((Math.hypot(1, beta / Math.PI) * fftSize) / (taps + 1)) } = given;
    context.settle({ taps, guard, ...(window === 'kaiser' && { beta }) });
    const allPass = Math.ceil(widestGap(link) / 2);
    if (guard >= allPass) {
      const message = `with a guard of ${guard} it passes every frequency. Lower "guard", or raise link.oversample.`;
      warnOf(context, suggesting({ message }, 'oversample', 2));
    }
    return centredFilter(designBandPass(link, { taps, guard: Math.min(guard, allPass), window, beta }), context);
  },
});

/** The longest run of unused subcarriers, which may wrap around the Nyquist frequency. */
function widestGap({ carriers, fftSize }: Link): number {
  return carriers.reduce((widest, k, i) => Math.max(widest, (carriers[i + 1] ?? carriers[0] + fftSize) - k - 1), 0);
}
