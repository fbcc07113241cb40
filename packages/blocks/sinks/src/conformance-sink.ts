/**
 * A standard's transmitter test: the emission mask, ACLR, and EVM at both ends of a window W in the CP.
 *
 *     symbol    |   ←─ W ─→   |        body        |
 *     early         |       window       |
 *     late                |       window       |
 *
 *     const { passes, maskMarginDb } = await lastValueFrom(samples.pipe(conformanceSink({ powerDbm: 46 })));
 */
import { frequencyAxis, warnOf } from '@ncflow/core/internal';
import { type Chart, defineBlock, type Link } from '@ncflow/core/kit';
import { spectralWindow } from '@ncflow/dsp';
import { checkPower, type Limits, limitsOf, powerField, standardField } from '@ncflow/link';
import { refuse, suggesting } from '@ncflow/validation';
import { addTallies } from './add-tallies.js';
import { createFit, type FitTally, fittedEvmPercent } from './conformance/fitted-evm.js';
import { conformanceVerdict, verdictInWords } from './conformance/in-words.js';
import { type ConformanceResult, megahertz } from './conformance/result.js';
import { leastRateHz, verdictOf } from './conformance/verdict.js';
import { LIMIT_DB } from './decibels.js';
import {
  limitKernel,
  MAX_SEGMENT,
  needsEvenWeights,
  type SpectrumKernel,
  type SpectrumTally,
  spectrumOf,
} from './spectrum.js';

export interface ConformanceTally {
  readonly spectrum: SpectrumTally;
  /** One for each end of the window, and none if the points that were sent are not known. */
  readonly fits: readonly FitTally[];
  /** How many the gains were fitted to. Exact analysis has no such count. */
  readonly symbols?: number;
}

const BINS_PER_FILTER = 16;
/** A gain fitted to N symbols hides 1/N of their error's power, and so 2.5% of the EVM at this many. */
const LEAST_FITTED = 20;

function segmentFor({ mask, aclr }: Limits, sampleRateHz: number): number {
  const narrowestHz = Math.min(...[...mask.segments, ...aclr.neighbours].map(({ bandwidthHz }) => bandwidthHz));
  const segment = 2 ** Math.max(10, Math.ceil(Math.log2((BINS_PER_FILTER * sampleRateHz) / narrowestHz)));
  if (segment <= MAX_SEGMENT) return segment;
  const most = megahertz((MAX_SEGMENT * narrowestHz) / BINS_PER_FILTER);
  return refuse(`a filter of ${narrowestHz} Hz is resolved only up to ${most} MS/s. Oversample less, or widen it.`);
}

export const emissionKernel = (limits: Limits, sampleRateHz: number, isEven = true): SpectrumKernel =>
  limitKernel(spectralWindow('hann', segmentFor(limits, sampleRateHz)), isEven);

/** The verdict goes with the curve, since a sweep draws many under one title. */
function chart(result: ConformanceResult): Chart {
  const { unit, frequencyHz, levelDb, limitDb } = result.trace;
  const y = levelDb.map((level) => (level > -LIMIT_DB / 2 ? level : Number.NaN));
  const { axis, values: x } = frequencyAxis(frequencyHz);
  return {
    title: `Emission mask of ${result.standard}`,
    x: axis,
    y: { label: 'Power in the measuring filter', unit },
    series: [
      { label: `Signal, which ${verdictInWords(result)}`, x, y },
      { label: 'Mask', x, y: limitDb.map((limit) => limit ?? Number.NaN), style: 'reference' },
    ],
  };
}

export const conformanceSink = defineBlock({
  type: 'conformance-sink',
  description: "Tests a transmitter against a standard's emission mask, ACLR and EVM, and gives each limit's margin.",
  input: 'samples',
  params: {
    standard: standardField.meta({
      description: "A standard's name, a JSON file, or what it holds. By default, the link's",
    }),
    powerDbm: powerField.meta({ description: "The mean power at the antenna. By default, the link's", unit: 'dBm' }),
  },
  create(params, context) {
    const { link, stream, warn } = context;
    const limits = limitsOf(link, params);
    checkPower(limits);
    context.settle({ standard: link.standard, powerDbm: link.powerDbm });
    const factor = Math.ceil(leastRateHz(limits) / stream.sampleRateHz);
    if (factor > 1) {
      const message =
        `it cannot pass: ${limits.name} has limits out to ${megahertz(leastRateHz(limits) / 2)} MHz, beyond the Nyquist ` +
        `frequency of ${megahertz(stream.sampleRateHz / 2)} MHz. Oversample ${factor} times more, with link.oversample.`;
      warnOf(context, suggesting({ message }, 'oversample', factor));
    }
    const spectrum = emissionKernel(limits, stream.sampleRateHz, needsEvenWeights(context));
    const fits = stream.tags.includes('points') ? limits.evm.advances.map((advance) => createFit(link, advance)) : [];
    if (fits.length === 0 && limits.evm.maxPercent !== undefined)
      warn('it cannot pass: the points that were sent are not known here, so EVM is not tested. The rest is.');
    let symbols = 0;
    return {
      span: spectrum.span,
      process(chunk) {
        spectrum.process(chunk);
        for (const fit of fits) fit.add(chunk);
        symbols += chunk.symbolCount;
      },
      flush: (): ConformanceTally => ({ spectrum: spectrum.flush(), fits: fits.map((fit) => fit.sums()), symbols }),
    };
  },
  merge: (a, b) => ({
    spectrum: addTallies(a.spectrum, b.spectrum),
    fits: a.fits.map((fit, end) => addTallies(fit, b.fits[end])),
    symbols: Number(a.symbols) + Number(b.symbols),
  }),
  result({ spectrum, fits, symbols = Infinity }, params, stream): ConformanceResult {
    const link = stream.link as Link;
    const forMask = Math.ceil(spectrum.power.length / (link.fftSize + Math.min(...link.cpPattern)));
    const advice = `Send at least ${Math.max(forMask, fits.length > 0 ? LEAST_FITTED : 0)} symbols.`;
    if (spectrum.segments === 0)
      refuse(`only ${spectrum.samplesLeftOver} samples came, too few to resolve the mask. ${advice}`);
    if (fits.length > 0 && symbols < LEAST_FITTED)
      refuse(`only ${symbols} symbols came, and an equaliser fitted to so few hides the EVM. ${advice}`);
    const percents = fits.length > 0 ? fits.map((fit) => fittedEvmPercent(fit, link)) : undefined;
    return verdictOf(spectrumOf(spectrum, stream.sampleRateHz), percents, limitsOf(link, params));
  },
  figures: {
    maskMarginDb: { label: 'Mask margin', unit: 'dB' },
    aclrDb: { label: 'ACLR', unit: 'dB' },
    evmPercent: { label: 'EVM', unit: '%' },
  },
  verdict: conformanceVerdict,
  charts: (result) => [chart(result)],
});
