/** The sinks of `measure` that need a link: EVM with its constellation, and a standard's transmitter test. */
import type { SinkDefinition } from '@ncflow/core/internal';
import { type Block, type Chart, defineBlock, type Link } from '@ncflow/core/kit';
import { checkPower, type Limits, limitsOf } from '@ncflow/link';
import { type ConformanceResult, conformanceSink } from '@ncflow/sinks';
import { emissionKernel, leastRateHz, type Spectrum, spectrumOf, verdictOf } from '@ncflow/sinks/internal';
import { InputError, refuse } from '@ncflow/validation';
import { createDemodulator, type Demodulation, type RecordingEvm } from './demodulation.js';
import { hertz } from './hertz.js';

function constellationChart({ constellation, evmPercent, isReliable }: RecordingEvm): Chart {
  const [x, y] = [0, 1].map((part) => constellation.filter((_, i) => i % 2 === part));
  const domain = [-1.6, 1.6] as const;
  const label = `Equalised points, with an EVM of ${isReliable ? '' : 'over '}${evmPercent.toFixed(2)}%`;
  const series = [{ label, x, y, style: 'scatter' as const }];
  return { title: 'Constellation', x: { label: 'In phase', domain }, y: { label: 'Quadrature', domain }, series };
}

function notesOn(outcome: Demodulation, { modulation }: Link): string[] {
  if ('failure' in outcome) return [`EVM is not measured: ${outcome.failure}`];
  const {
    isReliable,
    unusedSubcarriers: { length },
  } = outcome.evm;
  const doubt = `The EVM is unreliable, and reads too low: the points lie too far from ${modulation} to be decided. Check the link's modulation and pilots, and choose one burst, after its preamble, with --skip and --count.`;
  const unused = `The EVM leaves out ${length} of the link's subcarriers, which hold next to nothing.`;
  const partial = `The EVM is that of the first ${outcome.evm.symbols} symbols. Give --skip to measure later ones.`;
  return [...(outcome.isPartial ? [partial] : []), ...(isReliable ? [] : [doubt]), ...(length > 0 ? [unused] : [])];
}

/** About the carrier. What tuning by `centerHz` leaves unseen on one side is cut from both. */
function recentred(spectrum: Spectrum, centerHz: number, offsetHz: number): Spectrum {
  const { frequencyHz, density } = spectrum;
  const [size, binHz] = [density.length, frequencyHz[1] - frequencyHz[0]];
  const [shift, cut] = [centerHz + offsetHz, Math.abs(centerHz)].map((each) => Math.round(each / binHz));
  const moved = density.map((_, i) => density[(i + shift + 2 * size) % size]);
  return { ...spectrum, frequencyHz: frequencyHz.slice(cut, size - cut), density: moved.slice(cut, size - cut) };
}

export interface EvmSinks {
  readonly blocks: Block[];
  /** By their names in the results. A sink that could not measure gives null. */
  readonly sinks: Readonly<Record<string, { readonly type: string }>>;
  /** Filled by the run. */
  readonly notes: readonly string[];
}

/** What `measure` is asked, beside the link. */
export interface EvmRequest extends Pick<Link, 'standard' | 'powerDbm'> {
  readonly centerHz?: number;
  readonly skip?: number;
}

/** A test that was asked for is refused if it cannot be run. One that only the link names gives way to a note. */
function limitsFor(link: Link, { standard, powerDbm }: EvmRequest, notes: string[]): Limits | undefined {
  const isAsked = standard !== undefined || powerDbm !== undefined;
  if (!isAsked && !link.standard) return undefined;
  try {
    const limits = limitsOf(link, { standard, powerDbm });
    checkPower(limits);
    return limits;
  } catch (error) {
    if (isAsked || !(error instanceof InputError)) throw error;
    notes.push(`The link's standard is not tested: ${error.message}`);
    return undefined;
  }
}

export function evmSinks(link: Link | undefined, request: EvmRequest): EvmSinks {
  const { centerHz = 0, skip = 0, standard, powerDbm } = request;
  const notes: string[] = [];
  if (!link && (standard !== undefined || powerDbm !== undefined))
    refuse("missing. A standard's limits depend on the link, and the recording states none.", 'link');
  if (!link) return { blocks: [], sinks: {}, notes };
  const limits = limitsFor(link, request, notes);
  // Both sinks read one demodulation, which the first to end completes.
  const demodulator = createDemodulator(link, limits?.evm.advances ?? []);
  let outcome: Demodulation | undefined;
  const demodulation = (): Demodulation => (outcome ??= demodulator.flush());

  const evm = defineBlock({
    type: 'blind-evm-sink',
    description: 'Measures the EVM of a recording.',
    input: 'samples',
    create: () => ({
      process: ({ data }) => demodulator.push(data),
      flush(): RecordingEvm | null {
        const found = demodulation();
        notes.push(...notesOn(found, link));
        if ('failure' in found) return null;
        const { start, frequencyOffsetHz } = found.evm;
        return { ...found.evm, start: skip + start, frequencyOffsetHz: frequencyOffsetHz - centerHz };
      },
    }),
    charts: (result) => (result ? [constellationChart(result)] : []),
  });
  if (!limits) return { blocks: [evm], sinks: { evm: { type: evm.type } }, notes };

  const test = defineBlock({
    type: 'blind-conformance-sink',
    description: "Runs a standard's transmitter test on a recording.",
    input: 'samples',
    create() {
      const emission = emissionKernel(limits, link.sampleRateHz);
      return {
        process: (chunk) => emission.process(chunk),
        flush(): ConformanceResult | null {
          const [tally, found] = [emission.flush(), demodulation()];
          if (tally.segments === 0 || !tally.power.some((power) => power > 0)) {
            notes.push(
              `${limits.name} is not tested: its mask takes ${tally.power.length} samples of signal to resolve.`,
            );
            return null;
          }
          const measured = 'evm' in found ? found : undefined;
          // An EVM that reads too low can still fail, but cannot pass.
          const isBroken = measured?.percents.some((percent) => percent > (limits.evm.maxPercent ?? Infinity));
          const offsetHz = measured ? measured.evm.frequencyOffsetHz - centerHz : 0;
          const spectrum = recentred(spectrumOf(tally, link.sampleRateHz), centerHz, offsetHz);
          if (leastRateHz(limits) > link.sampleRateHz - 2 * Math.abs(centerHz))
            notes.push(
              `It cannot pass ${limits.name}, whose limits reach ${hertz(leastRateHz(limits) / 2)} from the carrier. Record at a higher rate.`,
            );
          return verdictOf(spectrum, measured?.evm.isReliable || isBroken ? measured?.percents : undefined, limits);
        },
      };
    },
    charts: (result) => (result && (conformanceSink.definition as SinkDefinition).charts?.(result)) || [],
  });
  return { blocks: [evm, test], sinks: { evm: { type: evm.type }, conformance: { type: test.type } }, notes };
}
