/**
 * The samples of a recording, in any format in `formats/` or raw. With a link they are cut into its symbols, from `skip` on.
 *
 *     iqSource({ path: 'capture.sigmf-meta' }).pipe(psdSink())
 */

import { warnOf } from '@ncflow/core/internal';
import { type Batch, type BlockContext, defineBlock, InputError, type Link, z } from '@ncflow/core/kit';
import { diagnosed, refuse } from '@ncflow/validation';
import { cutSymbols, symbolsIn } from './cut-symbols.js';
import type { Host } from './host.js';
import { readSamples, refuseSkip } from './read-samples.js';
import { openRecording, type Recording, refuseMissingRate } from './recording.js';
import { isSameRate } from './settings.js';

function checkRate({ dataset, sampleRateHz }: Recording, link: Link): void {
  if (sampleRateHz === undefined || isSameRate(sampleRateHz, link.sampleRateHz)) return;
  const fault = `"${dataset.path}" is sampled at ${sampleRateHz} Hz, and the link at ${link.sampleRateHz} Hz`;
  const remedy = "Correct the rate, or the link's fftSize, spacingHz or oversample.";
  throw new InputError([diagnosed('rate-mismatch', `${fault}.`, remedy, 'sampleRateHz')]);
}

function refuseShort(samples: number, link: Link): never {
  const fault = `its ${samples} samples do not fill one symbol of ${link.sampleCount(0, 1)}`;
  refuse(`${fault}. Read more of the recording, or correct the link.`, 'path');
}

/** Tells of samples that fill no symbol, unless they are the closing tail that the file declares. */
async function* reportLeftover(
  batches: AsyncIterable<Batch<'samples'>>,
  tailSamples: number,
  context: BlockContext,
): AsyncGenerator<Batch<'samples'>> {
  let leftover = 0;
  for await (const batch of batches) {
    if (batch.symbolCount === 0) leftover += batch.data.length / 2;
    yield batch;
  }
  if (leftover > tailSamples) {
    const cause = `the last ${leftover} samples do not fill a symbol, so blocks that work on symbols leave them out.`;
    warnOf(context, diagnosed('leftover-samples', cause));
  }
}

export const iqSourceOn = (host: Host) =>
  defineBlock({
    type: 'iq-source',
    description: 'The samples of a recording, cut into symbols if there is a link.',
    output: 'samples',
    params: {
      path: z.string().min(1).meta({
        description: 'A raw, SigMF, WAV, NumPy, MATLAB, text or .iq.tar file, or - for standard input',
      }),
      datatype: z.string().optional().meta({
        description: "Such as cf32_le, ci16_le, ci8 or cu8. By default, from the file's header or name",
      }),
      sampleRateHz: z.number().min(1e-9).max(1e12).optional().meta({
        description: 'The sample rate. By default, from the header, the name or the link',
        unit: 'Hz',
      }),
      skip: z.int().min(0).default(0).meta({ description: 'How much to leave out at the start', unit: 'samples' }),
      count: z.int().min(1).optional().meta({ description: 'How much to read. By default, all', unit: 'samples' }),
      channel: z.int().min(0).default(0).meta({ description: "Which of a SigMF recording's channels, from 0" }),
      verify: z.boolean().default(true).meta({ description: "Check the metadata's SHA-512, if it has one" }),
      nan: z
        .enum(['refuse', 'zero'])
        .default('refuse')
        .meta({ description: 'What to do with NaN or infinite samples' }),
    },
    create(params, context) {
      const { skip, count = Number.POSITIVE_INFINITY } = params;
      const { stream, run, warn } = context;
      const needsHeader = params.datatype === undefined || (params.sampleRateHz === undefined && !stream.link);
      const recording = openRecording(host, params.path, params, run.directory, needsHeader);
      const { dataset } = recording;
      for (const file of dataset.files) host.claim?.(file, context);
      for (const warning of recording.warnings) warnOf(context, warning);

      const available = recording.sampleCount - skip;
      if (available <= 0) refuseSkip(dataset, skip);
      const isPipe = !Number.isFinite(available);
      const sampleCount = isPipe ? undefined : Math.min(count, available);
      const { link } = stream;
      async function* samples(): AsyncGenerator<Float64Array> {
        try {
          // Checking a flowgraph must not wait for a pipe, so its header may be seen only now.
          const seen = dataset.isUnseen ? openRecording(host, params.path, params, run.directory) : recording;
          if (seen !== recording) for (const warning of seen.warnings) warnOf(context, warning);
          if (link) checkRate(seen, link);
          yield* readSamples(seen, params, warn);
        } finally {
          host.forgetPipe?.(dataset.path);
        }
      }
      if (!link) {
        return {
          stream: { sampleRateHz: recording.sampleRateHz ?? refuseMissingRate(dataset) },
          sampleCount,
          async *batches() {
            for await (const data of samples()) yield { data, symbolCount: 0 };
          },
        };
      }

      checkRate(recording, link);
      if (sampleCount !== undefined && sampleCount < link.sampleCount(0, 1)) refuseShort(sampleCount, link);
      const tail = count >= available ? Math.min(available, dataset.metadata?.global['ncflow:tail_samples'] ?? 0) : 0;
      const symbolCount = sampleCount && symbolsIn(link, 0, sampleCount - tail);
      return {
        symbolCount,
        batches: () =>
          reportLeftover(cutSymbols(samples(), link, symbolCount ?? Number.POSITIVE_INFINITY), tail, context),
      };
    },
  });
