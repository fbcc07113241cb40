/** What a recording's symbols are, and where they lie. */
import { createLink, defineBlock, type Link, type LinkSpec } from '@ncflow/core';
import { runFlowgraph } from '@ncflow/flowgraph';
import { nodeHost } from '@ncflow/io/internal';
import { keptCpWarning, readLink } from '@ncflow/link';
import { findPhase, findSymbolStart } from '@ncflow/ofdm/internal';
import { refuse } from '@ncflow/validation';
import { type Burst, burstsInWords, createBurstFinder } from './bursts.js';
import { describe, type Recording, type RecordingHooks, type RecordingSpec, sourceOf } from './recording.js';

export type Numerology = Partial<Pick<Link, 'fftSize' | 'cpLength' | 'subcarriers'>>;

/** The link that is given, or else the one recorded, with the numerology's fields in place of its own. */
export function linkFor(
  input: RecordingSpec,
  given?: LinkSpec,
  numerology: Numerology = {},
  onWarning?: RecordingHooks['onWarning'],
): Link {
  const spec = given ?? describe(nodeHost, input).link;
  const base = spec === undefined ? undefined : readLink(spec, onWarning);
  const { fftSize = base?.fftSize, cpLength = base?.cpLength, subcarriers = base?.subcarriers } = numerology;
  if (fftSize === undefined || cpLength === undefined || subcarriers === undefined) {
    refuse('the recording does not state its link. Give --link, or all of --fft-size, --cp and --subcarriers.');
  }
  const message = base && numerology.cpLength === undefined && keptCpWarning(base, fftSize);
  // --cp takes a list with no brackets.
  if (message) onWarning?.({ message: message.replace(/[[\]]/g, '') });
  const spacingHz =
    given !== undefined && base ? base.spacingHz : describe(nodeHost, input).sampleRateHz / Math.max(1, fftSize);
  // The points are never decided, so any modulation will do.
  return readLink({ modulation: 'qpsk', ...base, fftSize, cpLength, subcarriers, spacingHz });
}

/** How many samples are searched, unless that is under eight symbols. */
const SEARCHED = 2 ** 19;
const MOST_PREAMBLE_SYMBOLS = 5;

const gatherSink = defineBlock({
  type: 'gather-sink',
  description: 'Keeps the samples.',
  input: 'samples',
  create() {
    const pieces: Float64Array[] = [];
    return {
      process: ({ data }) => void pieces.push(data),
      flush() {
        const samples = new Float64Array(pieces.reduce((length, piece) => length + piece.length, 0));
        let at = 0;
        for (const piece of pieces) {
          samples.set(piece, at);
          at += piece.length;
        }
        return samples;
      },
    };
  },
});

export async function readSamples(input: RecordingSpec, link: Link, count: number): Promise<Float64Array> {
  const { results } = await runFlowgraph<{ head: Float64Array }>(
    {
      // A link would refuse fewer samples than a symbol.
      blocks: {
        in: sourceOf({ ...input, sampleRateHz: input.sampleRateHz ?? link.sampleRateHz, count, verify: false }),
        head: { type: 'gather-sink' },
      },
      connections: [['in', 'head']],
    },
    // The run that follows reads the same samples, checks their sum, and warns of the same things.
    { blocks: [gatherSink], onWarning: () => undefined },
  );
  return results.head;
}

function fromPhase(link: Link, phase: number): Link {
  const cpLength = link.cpPattern.map((_, symbol) => link.cpAt(phase + symbol));
  return phase === 0 ? link : createLink({ ...link, cpLength });
}

const isSameGrid = (a: Link, b: Link): boolean => a.fftSize === b.fftSize && `${a.cpPattern}` === `${b.cpPattern}`;

export interface Location {
  /** The first symbol's first sample. */
  readonly skip: number;
  /** With its CP pattern turned to start there. */
  readonly link: Link;
  /** The first of the samples that were chosen, and the first from `skip` on. A pipe gives none. */
  readonly head?: Float64Array;
  readonly symbols?: Float64Array;
}

export async function locateSymbols(input: RecordingSpec, recording: Recording, link: Link): Promise<Location> {
  const { skip } = input;
  if (recording.sampleCount === undefined) {
    if (skip !== undefined) return { skip, link };
    refuse('a pipe can be read only once, so its first symbol cannot be searched for. Give --skip, which may be 0.');
  }
  const most = Math.max(SEARCHED, link.sampleCount(0, 8));
  const head = await readSamples(input, link, Math.min(most, input.count ?? most));
  // iq-sink records a link only of samples that begin with its first symbol.
  if (!skip && recording.link && isSameGrid(recording.link, link)) return { skip: 0, link, head, symbols: head };
  if (skip !== undefined)
    return {
      skip,
      link: link.cpPattern.length === 1 ? link : fromPhase(link, findPhase(head, link)),
      head,
      symbols: head,
    };
  const [start, bursts] = [findSymbolStart(head, link), burstsIn(head)];
  // A burst of many symbols before the start is no preamble.
  const isPassedOver = ({ start: first, length }: Burst): boolean =>
    first + length <= (start?.sample ?? 0) && length > link.sampleCount(0, MOST_PREAMBLE_SYMBOLS);
  if (!start || bursts.some(isPassedOver)) {
    refuse(
      `found no run of symbols with an FFT of ${link.fftSize} and a CP of ${link.cpLength} through the first ${head.length / 2} samples. ` +
        (adviceOn(bursts) ?? 'Check --fft-size, --cp and --datatype, or give the start with --skip.'),
    );
  }
  return { skip: start.sample, link: fromPhase(link, start.phase), head, symbols: head.subarray(2 * start.sample) };
}

function burstsIn(samples: Float64Array, first?: number): Burst[] {
  const finder = createBurstFinder();
  finder.add(samples);
  return finder.bursts(first);
}

const adviceOn = (bursts: readonly Burst[]): string | undefined =>
  bursts.length > 0 ? `It has gaps, so choose one of its ${burstsInWords(bursts)}.` : undefined;

/** Why the symbols are not where they were taken to be, as far as the first samples show. */
export function causeOfMisfit({ head, link, skip }: Location, { skip: offset = 0 }: RecordingSpec): string {
  const bursts = head && adviceOn(burstsIn(head, offset));
  if (bursts) return bursts;
  const start = head && findSymbolStart(head, link);
  if (start && offset + start.sample !== skip)
    return `A symbol starts at sample ${offset + start.sample}: give that as --skip.`;
  const pipe = head ? '' : " For LTE's uplink in a pipe, give --half-shift.";
  return `It must be one unbroken run of symbols, with no frequency offset. Check --skip, --fft-size and --cp.${pipe}`;
}
