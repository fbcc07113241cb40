import { type SinkDefinition, sinkResult } from '@ncflow/core/internal';
import { type SpectralWindow, spectralWindow } from '@ncflow/dsp';
import { type Link, limitsOf, withoutPilots } from '@ncflow/link';
import { aclrSink, berSink, conformanceSink, evmSink, psdSink } from '@ncflow/sinks';
import { type ConformanceTally, type EvmTally, KAISER_BETA, ratioDb, type SpectrumTally } from '@ncflow/sinks/internal';
import { awgnBer, rayleighBer } from './closed-form-ber.js';
import { exactFit } from './conformance.js';
import { exactSpectrum } from './exact-spectrum.js';
import { expectedWelch, POINTS_PER_BIN } from './expected-welch.js';
import { exactInterference, type Interference } from './interference.js';
import { type AskForSum, pulseSumsOf } from './pulse-sums.js';
import { createResidues, type Residues } from './residues.js';
import { type Route, routeOf } from './route.js';
import { giveUp, isA, nameOf, type Stage } from './stage.js';

/** Interference this far under the noise moves the error rate as that much more noise would, whatever its shape. */
const NEGLIGIBLE_BESIDE_NOISE = 0.01;
const ROUNDING = 1e-24;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b);

/** Exact sums go through the sink's own `result`, so they come out in its shape, with its charts. */
function throughSink(
  { definition, params, stream, id }: Stage,
  tally: SpectrumTally | EvmTally | ConformanceTally,
): Record<string, unknown> {
  return sinkResult(definition as SinkDefinition, params, tally, stream, id) as Record<string, unknown>;
}

const withNoise = (power: readonly number[], { noiseVariance }: Route): SpectrumTally => ({
  power: power.map((value) => value + noiseVariance),
  segments: 1,
  samplesLeftOver: 0,
});

function spectrumResult(power: readonly number[], route: Route): unknown {
  const result = throughSink(route.sink, withNoise(power, route));
  delete result.segments;
  delete result.samplesLeftOver;
  return result;
}

function evmResult({ signal, error, windowEnergy }: Interference, { sink, noiseVariance }: Route): unknown {
  const result = throughSink(sink, {
    powers: { signal, error: error.map((power) => power + noiseVariance) },
    constellation: [],
  });
  return Object.assign(result, { paperSinrDb: ratioDb(sum(signal), windowEnergy + signal.length * noiseVariance) });
}

function berResult(interference: Interference, { link, fading, noiseVariance, sink }: Route): unknown {
  const [signal, error] = [interference.signal, interference.error].map((each) => withoutPilots(each, link));
  const { tags, isEqualized, noise } = sink.stream;
  if (tags.includes('response') && !isEqualized) giveUp('the channel is not equalised before the demapper.');
  if (error.some((power) => power > NEGLIGIBLE_BESIDE_NOISE * noiseVariance + ROUNDING)) {
    const level = ratioDb(sum(signal), sum(error)).toFixed(1);
    giveUp(
      `the closed forms hold for noise, and the interference, at an SIR of ${level} dB, is not 20 dB under it on every subcarrier.`,
    );
  }
  const formula = fading ? rayleighBer : awgnBer;
  const rates = signal.map((power, k) => formula(link.bitsPerPoint, power / (noiseVariance + error[k])));
  const ber = noiseVariance > 0 ? sum(rates) / rates.length : 0;
  return { ber, closedForm: fading ? 'Rayleigh' : 'AWGN', ...(noise && { noiseConvention: noise.convention }) };
}

export interface AnalyzerOptions {
  readonly directory?: string;
  /** A `psd-sink` gives what its estimate converges on, with its window's leakage, in place of the true spectrum. */
  readonly asWelch?: boolean;
}

function windowOf({ params }: Stage): Float64Array {
  const { window, segment, beta = KAISER_BETA } = params as { window: SpectralWindow; segment: number; beta?: number };
  return spectralWindow(window, segment, beta);
}

/**
 * Takes the chain that ends in a sink, and gives a function for its exact result. Either may throw `NoExactForm`.
 * Sinks share their work if all are given before any result is read.
 */
export function createAnalyzer({ directory, asWelch }: AnalyzerOptions): (chain: readonly Stage[]) => () => unknown {
  const sumsById = new Map<string, AskForSum>();
  const residuesById = new Map<string, Residues>();

  return (stages) => {
    const sink = stages[stages.length - 1];
    if (!isA(sink, psdSink, aclrSink, evmSink, berSink, conformanceSink))
      giveUp(`what ${nameOf(sink)} measures has no closed form.`);
    const route = routeOf(stages);
    const { id } = route.linear[route.linear.length - 1];
    const ask = sumsById.get(id) ?? pulseSumsOf({ link: route.link, stages: route.linear, directory });
    sumsById.set(id, ask);
    const askInterference = (advance: number): (() => Interference) =>
      ask([route.fading, advance, route.taper], (chain, reach) => {
        const residues = residuesById.get(id) ?? createResidues(chain.link, reach);
        residuesById.set(id, residues);
        return exactInterference(chain, reach, residues, { ...route, advance });
      });
    if (isA(sink, evmSink, berSink)) {
      const interference = askInterference(route.advance);
      return () => (isA(sink, evmSink) ? evmResult : berResult)(interference(), route);
    }
    if (route.fading) giveUp('fading spreads the spectrum. Measure it before the channel.');
    if (asWelch && isA(sink, psdSink)) {
      const coarse = ask('coarse spectrum', (chain, reach) => exactSpectrum(chain, reach, POINTS_PER_BIN));
      return () => spectrumResult(expectedWelch(coarse(), windowOf(sink)), route);
    }
    const spectrum = ask('spectrum', exactSpectrum);
    if (isA(sink, psdSink, aclrSink)) return () => spectrumResult(spectrum(), route);
    const { link, tags } = sink.stream;
    const advances = tags.includes('points') ? limitsOf(link as Link, sink.params).evm.advances : [];
    const interferences = advances.map(askInterference);
    return () =>
      throughSink(sink, {
        spectrum: withNoise(spectrum(), route),
        fits: interferences.map((interference) => exactFit(interference(), route.noiseVariance)),
      });
  };
}
