/** What follows for a stream from the traits that a block declares. */
import { type Link, readLink } from '@ncflow/link';
import { quote, refuse } from '@ncflow/validation';
import type { ProcessorDefinition, ProcessorKernel, SideInputs, SourceKernel } from '../block/definition.js';
import type { Kind, Stream, TagName } from './chunk.js';
import { type BarrierTraits, noiseBarrierAfter } from './noise-barrier.js';
import { originOf, withOrigin } from './origin.js';

type Traits = Partial<ProcessorKernel<Kind, Kind, SideInputs> & SourceKernel<Kind>>;

/** The same signal at another rate, if its FFT and CPs stay whole and its subcarriers still fit. */
function resampled(link: Link, rate: number): Link | undefined {
  const scale = (samples: number): number => Number((samples * rate).toFixed(6));
  const { fftSize, cpLength } = link;
  try {
    const scaled = {
      fftSize: scale(fftSize),
      cpLength: typeof cpLength === 'number' ? scale(cpLength) : cpLength.map(scale),
    };
    return readLink({ ...link, ...scaled }, () => undefined);
  } catch {
    return undefined;
  }
}

function checkTraits({ rateRatio: rate = 1, delaySamples: delay = 0 }: Traits): void {
  if (!(Number.isFinite(rate) && rate > 0))
    refuse(`its kernel's "rateRatio" must be a number above 0, not ${quote(rate)}.`);
  if (!(Number.isFinite(delay) && delay >= 0))
    refuse(`its kernel's "delaySamples" must be a count of samples, not ${quote(delay)}.`);
}

export function outputStream(
  definition: BarrierTraits & Pick<ProcessorDefinition, 'drops' | 'keepsWaveform'>,
  input: Stream,
  kernel: Traits = {},
): Stream {
  checkTraits(kernel);
  const { output, provides = [], drops = [], keepsWaveform } = definition;
  const noiseBarrier = noiseBarrierAfter(definition, input, kernel);
  const { rateRatio: rate = 1, delaySamples: delay = 0, stream: changes = {} } = kernel;
  const link = rate === 1 ? input.link : input.link && resampled(input.link, rate);
  const sampleRateHz =
    changes.sampleRateHz ??
    changes.link?.sampleRateHz ??
    (link !== input.link && link ? link.sampleRateHz : rate * input.sampleRateHz);
  const isUntrue = (tag: string): boolean => drops.includes(tag) || (tag === 'ifftPoints' && !keepsWaveform);
  // Tags belong to symbols, and there are none without a link.
  const tags = rate !== 1 && !link ? [] : [...new Set([...input.tags.filter((tag) => !isUntrue(tag)), ...provides])];
  const stream = {
    ...input,
    link,
    ...(delay > 0 && { delaySeconds: (input.delaySeconds ?? 0) + delay / sampleRateHz }),
    ...(kernel.sampleCount === Number.POSITIVE_INFINITY && { isEndless: true }),
    ...(kernel.isDone !== undefined && { isEndless: false }),
    ...(noiseBarrier && { noiseBarrier }),
    ...changes,
    sampleRateHz,
    kind: output === 'same' ? input.kind : output,
    tags: (kernel.ownTags ?? tags) as TagName[],
  };
  return withOrigin(stream, originOf(input));
}
