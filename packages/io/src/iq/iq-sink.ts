/**
 * Interleaved I and Q, as GNU Radio's File Source and NumPy's `fromfile` read them, alone or as a SigMF recording.
 *
 *     samples.pipe(iqSink({ path: 'waveform.sigmf-meta', datatype: 'ci16_le' }))
 */

import { warnOf } from '@ncflow/core/internal';
import { createLink, defineBlock, type Link, type Stream, z } from '@ncflow/core/kit';
import { diagnosed, refuse } from '@ncflow/validation';
import { pathSchema } from '../files/claim-file.js';
import { encode } from './codec.js';
import { type Datatype, datatypeOfExtension, parseDatatype } from './datatype.js';
import { fittingScale, PREVIEW_SAMPLES, peakOf, scaleForPeak } from './level.js';
import { openOutput } from './outputs.js';

/** A peak 30 dB under full scale leaves five bits unused. */
const QUIET = 2 ** -5;

function chooseDatatype(path: string, given: string | undefined): Datatype {
  const implied = datatypeOfExtension(path);
  const datatype = given === undefined ? (implied ?? parseDatatype('cf32_le')) : parseDatatype(given);
  if (!datatype.isComplex) {
    refuse(`${datatype.name} is real, and would lose Q. Use c${datatype.name.slice(1)}.`, 'datatype');
  }
  return datatype;
}

/** Symbols that have no CP yet are those of a link without one. */
const linkOnFile = ({ kind, link }: Stream): Link | undefined =>
  link && kind === 'symbols' ? createLink({ ...link, cpLength: 0 }) : link;

export const iqSink = defineBlock({
  type: 'iq-sink',
  description: 'Writes samples to a raw, SigMF, WAV or NumPy file.',
  input: ['samples', 'symbols'],
  params: {
    path: pathSchema.meta({
      description:
        'A SigMF pair (.sigmf-meta, .sigmf-data) or archive (.sigmf), a .wav, .npy or raw file, or - for standard output',
    }),
    datatype: z.string().optional().meta({
      description: "Such as cf32_le, ci16_le, ci8 or cu8. By default, from the file's extension, or else cf32_le",
    }),
    scale: z.number().min(1e-30).max(1e30).optional().meta({
      description:
        'Multiplies the samples; full scale is 1. By default 1, or for integers what leaves 12 dB of headroom',
    }),
    centerHz: z.number().min(-1e12).max(1e12).optional().meta({
      description: 'The centre frequency, for SigMF and WAV',
      unit: 'Hz',
    }),
    description: z.string().optional().meta({ description: 'What the recording is, for SigMF metadata' }),
  },
  create(params, context) {
    const { path, centerHz, description } = params;
    const { stream, warn } = context;
    const datatype = chooseDatatype(path, params.datatype);
    const output = openOutput(path, datatype, centerHz, context);
    const implied = datatypeOfExtension(path)?.name ?? datatype.name;
    if (implied !== datatype.name) warn(`"${path}" will hold ${datatype.name}, though its name says ${implied}.`);

    let scale = params.scale ?? (datatype.isInteger ? undefined : 1);
    const waiting: Float64Array[] = [];
    let [samples, tailSamples, clippedSamples, peak] = [0, 0, 0, 0];

    async function writeWaiting(): Promise<number> {
      scale ??= fittingScale(waiting);
      for (const data of waiting.splice(0)) {
        const [bytes, clipped] = encode(data, datatype, scale);
        clippedSamples += clipped;
        await output.write(bytes);
      }
      return scale;
    }

    function reportLevel(used: number): void {
      const remedy = `Set scale to ${scaleForPeak(peak)}`;
      if (clippedSamples > 0) {
        const cause = `${clippedSamples} of ${samples} samples were clipped, which spreads the spectrum.`;
        warnOf(context, diagnosed('unfit-scale', cause, `${remedy} or less.`));
      } else if (datatype.isInteger && peak > 0 && used * peak < QUIET) {
        const cause = `the peak is ${(-20 * Math.log10(used * peak)).toFixed(0)} dB under full scale.`;
        warnOf(context, diagnosed('unfit-scale', cause, `${remedy} to use every bit.`));
      }
    }

    return {
      process({ data, symbolCount }) {
        samples += data.length / 2;
        tailSamples = symbolCount > 0 ? 0 : tailSamples + data.length / 2;
        peak = Math.max(peak, peakOf(data));
        const isDue = scale !== undefined || samples >= PREVIEW_SAMPLES;
        waiting.push(isDue ? data : data.slice());
        return isDue ? writeWaiting() : undefined;
      },
      async flush() {
        const used = await writeWaiting();
        reportLevel(used);
        const facts = { datatype: datatype.name, samples, sampleRateHz: stream.sampleRateHz, scale: used };
        await output.finish?.({ ...facts, centerHz, description, link: linkOnFile(stream), tailSamples });
        return { path, ...facts, clippedSamples };
      },
      async commit() {
        for (const file of output.files) await file.commit();
      },
      discard() {
        for (const file of output.files) file.discard();
      },
    };
  },
});
