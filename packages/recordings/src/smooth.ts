/** Takes the points out of somebody else's CP-OFDM waveform, and sends them again through a scheme. */
import type { Link, LinkSpec } from '@ncflow/core';
import { type BlockEntry, type Flowgraph, type FlowgraphSource, runFlowgraph } from '@ncflow/flowgraph';
import { createRegistry, placeOfScheme, resultHeader } from '@ncflow/flowgraph/internal';
import { datatypeOfExtension } from '@ncflow/io/internal';
import { usedBand } from '@ncflow/link';
import { bandPower, ratioDb, type Spectrum } from '@ncflow/sinks/internal';
import { refuse } from '@ncflow/validation';
import { type Leakage, leakageSink } from './leakage.js';
import { linkFor, locateSymbols, type Numerology } from './locate.js';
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
  /** It writes the same file under `ncflow run`. */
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

function misfits({ outsideSubcarriersDb, cpMismatchDb }: SymbolChanges): string[] {
  const outside = `the link does not fit the file: ${outsideSubcarriersDb.toFixed(1)} dB of its power lies outside the subcarriers, and was removed. Unless that is noise, check --subcarriers and --skip.`;
  const mismatch = `the file's CPs differ from the ends of their symbols by ${cpMismatchDb.toFixed(1)} dB, and were rebuilt. Unless that is noise or earlier shaping, check --skip, --fft-size and --cp, and remove any frequency offset.`;
  return [...(outsideSubcarriersDb > MISFIT_DB ? [outside] : []), ...(cpMismatchDb > MISFIT_DB ? [mismatch] : [])];
}

function describeEnds({ skipped, leftOver, tail }: Smoothing['results']['samples']): string[] {
  return [
    ...(skipped > 0 ? [`The ${skipped} samples before the first symbol are not in the output.`] : []),
    ...(leftOver > 0 ? [`The ${leftOver} samples after the last whole symbol are not in the output.`] : []),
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
  const { input, output, scheme, plugins } = request;
  const statedLink = linkFor(input, request.link, request.numerology, onWarning);
  const recording = describe(input, statedLink);
  if (!recording.isComplex) refuse(`${recording.datatype} is real, and smoothing needs I and Q. Check --datatype.`);
  const place = placeOfScheme(createRegistry(plugins?.blocks), scheme.type);
  const { skip, link } = await locateSymbols(input, recording, statedLink);

  const total = lengthOf(recording, { ...input, skip });
  const blocks = {
    in: sourceOf({ ...input, skip }),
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
  };
  const connections = [
    ['in', 'read', ...chain, 'out'],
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
      blocks: [wholeSymbols, leakageSink, changesSink, lengthSink(total, onProgress)],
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
    tail: after.samples - before.samples,
  };
  const result = {
    ...resultHeader,
    flowgraph: {
      link: flowgraph.link,
      blocks: Object.fromEntries(Object.keys(blocks).map((id) => [id, flowgraph.blocks[id]])),
      connections: [['in', ...chain, 'out']],
    },
    results: {
      before: skirtsOf(spectra.before, before, link),
      after: skirtsOf(spectra.after, after, link),
      changes,
      samples,
      out,
    },
    notes: [
      ...describeEnds(samples),
      ...(out.scale === 1 ? [] : [`The output is scaled by ${out.scale}, to fit its integers.`]),
      ...(before.note ? [before.note] : []),
    ],
  };
  return { result, spectra };
}
