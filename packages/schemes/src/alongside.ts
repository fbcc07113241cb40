/** Analysis keeps only this thread busy, and a sweep only its workers, so the two can go on at once. */
import type { StudyOptions } from './options.js';

type Track = NonNullable<StudyOptions['track']>;
type OnProgress = Parameters<Parameters<Track>[1]>[0];

/** The sweep's progress is shown once the other work is done. If that fails, the sweep is stopped. */
export async function alongside<Swept, Other>(
  sweep: (controls: { readonly track: Track; readonly signal: AbortSignal }) => Promise<Swept>,
  other: () => Promise<Other>,
  track: Track,
): Promise<[Swept, Other]> {
  const stop = new AbortController();
  const hidden: { label: string; onProgress?: OnProgress } = { label: '' };
  const swept = sweep({
    signal: stop.signal,
    track(label, work) {
      hidden.label = label;
      return work((progress) => hidden.onProgress?.(progress));
    },
  });
  const settled = Promise.allSettled([swept]);
  try {
    const result = await other();
    const show = (onProgress: OnProgress): Promise<Swept> => {
      hidden.onProgress = onProgress;
      return swept;
    };
    return [await track(hidden.label, show), result];
  } finally {
    stop.abort();
    await settled;
  }
}
