/** Measures one recording, as `ncflow measure` does. */
import './buffer.js';
import { chartsOf, InputError } from '@ncflow/core';
import { describeOn } from '@ncflow/io/reading';
import { measurementAnswer, measureOn } from '@ncflow/recordings/measuring';
import { messageOf } from '@ncflow/validation';
import { browserHost } from './browser-host.js';
import type { Findings, RecordingRequest, RecordingUpdate } from './messages.js';

const report = (update: RecordingUpdate): void => postMessage(update);

async function measure({ files, request }: RecordingRequest): Promise<Findings> {
  const host = browserHost(files);
  const { datatype, sampleRateHz, files: read } = describeOn(host, request.input.path, request.input);
  report({ known: { datatype, sampleRateHz } });
  const warnings = files
    .filter(({ name }) => !read.includes(name))
    .map(({ name }) => `"${name}" is no part of this recording, and was not read.`);
  let percent = 0;
  const measurement = await measureOn(host, request, {
    onWarning: ({ message }) => warnings.push(message),
    onProgress({ done, total = done }) {
      if (100 * done < (percent + 1) * total) return;
      percent = Math.floor((100 * done) / total);
      report({ progress: percent / 100 });
    },
  });
  const { verdicts = [], tables = [], notes = [] } = measurementAnswer(measurement);
  const { psd, papr, conformance, evm } = measurement.results;
  return {
    verdicts,
    rows: tables.flatMap(({ rows }) => rows),
    charts: [psd, papr, conformance, evm].flatMap((result) => (result ? chartsOf(result) : [])),
    notes: [...notes, ...warnings, ...measurement.notes],
    json: `${JSON.stringify(measurement)}\n`,
  };
}

addEventListener('message', ({ data }: MessageEvent<RecordingRequest>) =>
  measure(data).then(
    (findings) => report({ findings }),
    (error) => report({ errors: error instanceof InputError ? error.problems : [{ message: messageOf(error) }] }),
  ),
);
