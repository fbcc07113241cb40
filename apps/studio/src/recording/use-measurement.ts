import { useEffect, useState } from 'react';
import type { RecordingRequest, RecordingUpdate } from './messages.js';

/** Each measurement has a worker of its own, which ends with it, or when it is no longer wanted. */
export function useMeasurement(job: RecordingRequest): RecordingUpdate {
  const [outcome, setOutcome] = useState<RecordingUpdate>({});
  useEffect(() => {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    setOutcome({});
    worker.onmessage = ({ data }: MessageEvent<RecordingUpdate>): void => {
      setOutcome((known) => ({ ...known, ...data }));
      if (data.findings || data.errors) worker.terminate();
    };
    worker.onerror = ({ message }): void =>
      setOutcome({ errors: [{ message: message ?? 'The measurement did not start.' }] });
    worker.postMessage(job);
    return () => worker.terminate();
  }, [job]);
  return outcome;
}
