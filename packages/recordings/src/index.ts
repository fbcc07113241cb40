/** What this needs is loaded on the first call, so that importing ncflow stays quick. */
import type { Measurement, MeasureOptions } from './measure.js';

export type { Measurement, MeasureOptions };

/** Measures the spectrum, occupied bandwidth, ACLR and PAPR of a recording, as `ncflow measure --json` does. */
export async function measureRecording(path: string, options: MeasureOptions = {}): Promise<Measurement> {
  const { link, centerHz, standard, powerDbm, bands, psd, onWarning, onProgress, ...input } = options;
  const { measure } = await import('./internal.js');
  return measure(
    { input: { ...input, path }, link, centerHz, standard, powerDbm, bands, psd },
    { onWarning, onProgress },
  );
}
