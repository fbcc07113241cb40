/** Takes the points out of somebody else's CP-OFDM waveform, and sends them again through a scheme. */
import type { Link, LinkSpec } from '@ncflow/core';
import { type BlockEntry, type Flowgraph, type FlowgraphSource, runFlowgraph } from '@ncflow/flowgraph';
import { createRegistry, placeOfScheme, resultHeader } from '@ncflow/flowgraph/internal';
import { datatypeOfExtension, nodeHost } from '@ncflow/io/internal';
import { usedBand } from '@ncflow/link';
import { bandPower, ratioDb, type Spectrum } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';
import { isHalfShifted, shiftedDown } from './half-shift.js';
import { keptEnds } from './kept-ends.js';
import { type Leakage, leakageSink } from './leakage.js';
import { causeOfMisfit, type Location, linkFor, locateSymbols, type Numerology, readSamples } from './locate.js';
import {
  describe,
  lengthOf,
  lengthSink,
  type Recording,
  type RecordingHooks,
  type RecordingSpec,
  sourceOf,
  withoutLeftover,
} from './recording.js';
import { changesSink, type SymbolChanges, wholeSymbols } from './symbol-changes.js';

export interface SmoothRequest {
  readonly input: RecordingSpec;
  readonly output: string;
  /** By default, the one that the recording states. */
  readonly link?: LinkSpec;
  /** These take the place of the link's own. */
  readonly numerology?: Numerology;
  readonly scheme: BlockEntry;
  /** Passes on what lies before the first symbol and after the last. */
  readonly keepEnds?: boolean;
  /** The subcarriers lie at k + ½. In a file, that is found. */
  readonly halfShift?: boolean;
  readonly plugins?: Pick<FlowgraphSource, 'blocks' | 'files'>;
}

export interface Skirts {
  /** The mean density over the outer half of each gap between the used band and the Nyquist frequency. */
  readonly farDensityDbr?: number;
  readonly aclrLowerDb?: number;
  readonly aclrUpperDb?: number;
}

export interface Smoothing {
  readonly formatVersion: number;
  readonly version: string;
  /** It writes the same file under `ncflow run`, but for ends that were kept. */
  readonly flowgraph: Flowgraph;
  readonly results: {
    readonly before: Skirts;
    readonly after: Skirts;
    readonly changes: SymbolChanges;
    readonly samples: Readonly<Record<'skipped' | 'smoothed' | 'leftOver' | 'tail', number>>;
    readonly out: unknown;
  };
  readonly notes: readonly string[];
}

interface Metered extends Readonly<Record<'before' | 'after', Leakage>> {
  readonly changes: SymbolChanges;
  readonly length: number;
  readonly out: { readonly scale: number };
}

/** Densities over the mean of the used band. */
export type Spectra = Readonly<Record<'before' | 'after', Spectrum>>;

/** Above this share of the power, what the link cannot describe is more than rounding or a quiet noise floor. */
const MISFIT_DB = -40;

function relativeToBand(spectrum: Spectrum, link: Link): Spectrum {
  const { centerHz, bandwidthHz } = usedBand(link);
  const power = bandPower(spectrum, centerHz - bandwidthHz / 2, centerHz + bandwidthHz / 2);
  const reference = power / (link.carriers.length * link.spacingHz);
  return { ...spectrum, density: spectrum.density.map((density) => density / reference) };
}

function skirtsOf(spectrum: Spectrum, { aclr }: Leakage, link: Link): Skirts {
  const { centerHz, bandwidthHz } = usedBand(link);
  const nyquist = link.sampleRateHz / 2;
  const [lower, upper] = [-1, 1].map((side) => Math.max(0, nyquist - side * centerHz - bandwidthHz / 2) / 2);
  const far = bandPower(spectrum, -nyquist, lower - nyquist) + bandPower(spectrum, nyquist - upper, nyquist);
  return {
    ...(link.carriers.length < link.fftSize && { farDensityDbr: ratioDb(far, lower + upper) }),
    ...(aclr && { aclrLowerDb: aclr.lowerDb, aclrUpperDb: aclr.upperDb }),
  };
}

function misfits({ outsideSubcarriersDb, cpMismatchDb, windowChangeDb }: SymbolChanges): string[] {
  const outside = `${outsideSubcarriersDb.toFixed(1)} dB of the file's power lies outside the subcarriers, and was removed as noise.`;
  const mismatch = `the file's CPs differ from the ends of their symbols by ${cpMismatchDb.toFixed(1)} dB, as noise or earlier shaping makes them, and were rebuilt.`;
  const moved = `the scheme moves the points: it changes the FFT windows by ${windowChangeDb.toFixed(1)} dB.`;
  return [
    ...(outsideSubcarriersDb > MISFIT_DB ? [outside] : []),
    ...(cpMismatchDb > MISFIT_DB ? [mismatch] : []),
    ...(windowChangeDb > Math.max(MISFIT_DB, outsideSubcarriersDb + 3) ? [moved] : []),
  ];
}

const MAX_PREAMBLE = 2 ** 22;

async function preambleOf(input: RecordingSpec, { skip, link, head }: Location): Promise<Float64Array> {
  if (skip === 0) return new Float64Array();
  if (!head) refuse("a pipe's preamble cannot be kept. Save it to a file first.");
  if (skip > MAX_PREAMBLE)
    refuse(`--keep-ends keeps at most ${MAX_PREAMBLE} samples before the first symbol, not ${skip}.`);
  return readSamples({ ...input, skip: 0 }, link, skip);
}

function describeEnds({ skipped, leftOver, tail }: Smoothing['results']['samples'], areKept?: boolean): string[] {
  const fate = areKept ? 'are passed on as they are' : 'are not in the output. --keep-ends passes them on';
  return [
    ...(skipped > 0 ? [`The ${skipped} samples before the first symbol ${fate}.`] : []),
    ...(leftOver > 0 ? [`The ${leftOver} samples after the last whole symbol ${fate}.`] : []),
    ...(tail > 0 ? [`The output ends with a tail of ${tail} samples, which brings it to silence.`] : []),
  ];
}

/** It keeps the input's tuning and description, and its precision unless the name says otherwise. */
function sinkFor(path: string, { datatype, centerHz, description }: Recording): BlockEntry {
  const isDouble = datatype.startsWith('cf64') && !datatypeOfExtension(path);
  return { type: 'iq-sink', path, centerHz, description, ...(isDouble && { datatype: 'cf64_le' }) };
}

export async function smoothRecording(
  request: SmoothRequest,
  { onWarning, onProgress }: RecordingHooks = {},
): Promise<{ result: Smoothing; spectra: Spectra }> {
  const { input, output, scheme, keepEnds, plugins } = request;
  const statedLink = linkFor(input, request.link, request.numerology, onWarning);
  const recording = describe(nodeHost, input, statedLink);
  if (!recording.isComplex) refuse(`${recording.datatype} is real, and smoothing needs I and Q. Check --datatype.`);
  const place = placeOfScheme(createRegistry(plugins?.blocks), scheme.type);
  const location = await locateSymbols(input, recording, statedLink);
  const { skip, symbols } = location;
  const isShifted = request.halfShift || (symbols !== undefined && isHalfShifted(symbols, location.link));
  const link = isShifted ? shiftedDown(location.link) : location.link;
  // What comes before a start that was found is among the samples that were chosen.
  const chosen = { ...input, skip, count: input.count && input.count - (skip - (input.skip ?? 0)) };
  const ends = keepEnds ? keptEnds(await preambleOf(input, location)) : [];

  const total = lengthOf(recording, chosen);
  const shift = (sign: number): BlockEntry => ({ type: 'frequency-offset', offsetHz: (sign * link.spacingHz) / 2 });
  const blocks = {
    in: sourceOf(chosen),
    ...(isShifted && { down: shift(-1), up: shift(1) }),
    demod: { type: 'fft-demod' },
    ifft: { type: 'ifft' },
    cp: { type: 'cp-insert' },
    smooth: scheme,
    out: sinkFor(output, recording),
  };
  const chain = ['demod', 'ifft', 'cp'].toSpliced({ subcarriers: 1, symbols: 2, samples: 3 }[place], 0, 'smooth');
  const meters = {
    read: { type: 'whole-symbols' },
    written: { type: 'whole-symbols' },
    before: { type: 'leakage-sink' },
    after: { type: 'leakage-sink' },
    changes: { type: 'changes-sink' },
    length: { type: 'length-sink' },
    ...Object.fromEntries(ends.map(({ type }) => [type, { type }])),
  };
  const [down, up] = isShifted ? [['down'], ['up']] : [[], []];
  const [setAside, putBack] = [0, 1].map((i) => (keepEnds ? [ends[i].type] : []));
  const connections = [
    ['in', ...setAside, ...down, 'read', ...chain, ...up, ...putBack, 'out'],
    ['in', 'length'],
    ['read', 'before'],
    [chain[3], 'after'],
    [chain[3], 'written', 'changes'],
    ['read', 'changes.original'],
    ['demod', 'changes.points'],
  ];
  const { flowgraph, results } = await runFlowgraph<Metered>(
    { ...plugins, flowgraph: { link, blocks: { ...blocks, ...meters }, connections } },
    {
      blocks: [
        wholeSymbols,
        leakageSink,
        changesSink(() => causeOfMisfit(location, input)),
        lengthSink(total, onProgress),
        ...ends,
      ],
      onWarning: withoutLeftover(onWarning),
    },
  );

  const { before, after, changes, length, out } = results;
  for (const message of misfits(changes)) onWarning?.({ message });
  const spectra = { before: relativeToBand(before.spectrum, link), after: relativeToBand(after.spectrum, link) };
  const samples = {
    skipped: skip,
    smoothed: before.samples,
    leftOver: length - before.samples,
    tail: keepEnds && length > before.samples ? 0 : after.samples - before.samples,
  };
  const result = {
    ...resultHeader,
    flowgraph: {
      link: flowgraph.link,
      blocks: Object.fromEntries(Object.keys(blocks).map((id) => [id, flowgraph.blocks[id]])),
      connections: [['in', ...down, ...chain, ...up, 'out']],
    },
    results: {
      before: skirtsOf(spectra.before, before, link),
      after: skirtsOf(spectra.after, after, link),
      changes,
      samples,
      out,
    },
    notes: [
      ...describeEnds(samples, keepEnds),
      ...(isShifted ? ["The subcarriers lie half a spacing off the grid, as in LTE's uplink, and stay there."] : []),
      ...(out.scale === 1 ? [] : [`The output is scaled by ${out.scale}, to fit its integers.`]),
      ...before.notes,
    ],
  };
  return { result, spectra };
}
